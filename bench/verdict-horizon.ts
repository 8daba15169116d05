/**
 * The verdict on forecasts 21 bars ahead: how often its tests pass slow scores on noise, and how often they find an edge.
 * Also its time and memory for 500 securities over 5,000 bars. Usage: npx tsx bench/verdict-horizon.ts [panels]
 */

import { RandomStream } from '../src/core/random-stream.js';
import { testAboveZero } from '../src/verdict/forecast-tests.js';
import { horizonSkill } from '../src/verdict/horizon-test.js';
import { computePortfolioVerdict } from '../src/verdict/portfolio/compute-portfolio-verdict.js';
import { rankScores } from '../src/verdict/portfolio/rank-scores.js';
import { scriptedView, slowScores } from '../tests/support/scripted-portfolio.js';
import { report } from './support/report.js';

const LEVEL = 0.05;
const MOST_CLAIMS = 0.08;
const EDGE = 0.02;
const SETTINGS = { preset: 'investor' };
const panels = Number(process.argv[2] ?? 300);
const percent = (count: number, all = panels) => `${((100 * count) / all).toFixed(1)}%`;

function passesOf(securities: number, bars: number, kind: string, edge = 0) {
  const passes = { skill: 0, ranks: 0 };
  for (let seed = 1; seed <= panels; seed++) {
    const view = scriptedView(securities, bars, slowScores(securities, bars, seed, kind, edge), SETTINGS);
    const estimates = [horizonSkill(view, 1, bars), securities > 1 && rankScores(view, 1).portfolio.between(1, bars)];
    const [skill, ranks] = estimates.map((estimate) => Number(!!estimate && testAboveZero(estimate).pValue <= LEVEL));
    passes.skill += skill;
    passes.ranks += ranks;
  }
  const ranks = securities > 1 ? `, rank correlation ${percent(passes.ranks)}` : '';
  console.log(`${securities} x ${bars}, ${kind}, edge ${edge}: skill ${percent(passes.skill)}${ranks}`);
  return passes.skill;
}

/** It comes first and keeps no cells of its own, so that the process's peak of memory is the verdict's. */
function measureLargest(): void {
  const random = new RandomStream(1, 'largest');
  const closes = new Float64Array(500).fill(100);
  const cellOf = (index: number) => {
    closes[index] *= 1 + 0.01 * random.normal();
    return { close: closes[index], score: random.normal(), weight: random.uniform() / 250 };
  };
  const view = scriptedView(closes.length, 5000, cellOf, SETTINGS);
  const before = { cpu: process.cpuUsage(), memory: process.memoryUsage().rss };
  computePortfolioVerdict(view);
  const seconds = process.cpuUsage(before.cpu).user / 1e6;
  const megabytes = (1024 * process.resourceUsage().maxRSS - before.memory) / 2 ** 20;
  console.log(
    `500 x 5000: ${seconds.toFixed(1)} s of processor time, and ${megabytes.toFixed(0)} MB beyond the history`,
  );
}

measureLargest();
const SIZES = [
  [1, 500],
  [1, 2500],
  [8, 500],
  [8, 2500],
];
const claims = SIZES.flatMap(([securities, bars]) =>
  ['trend', 'contrarian', 'wandering'].map((kind) => passesOf(securities, bars, kind)),
);
passesOf(8, 2500, 'wandering', EDGE);
const all = claims.reduce((total, count) => total + count);
const worst = Math.max(...claims);
report(
  `False claims: ${percent(all, panels * claims.length)} in all, and ${percent(worst)} at worst`,
  `at most ${100 * MOST_CLAIMS}%`,
  worst <= MOST_CLAIMS * panels,
);
