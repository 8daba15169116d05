/**
 * What a portfolio's bar costs beside separate models, how that grows with the securities, and how often its verdict
 * claims skill where there is none. Usage: npx tsx bench/portfolio.ts [cost] [growth] [noise]
 */

import { Model } from '../src/model/model.js';
import { Portfolio } from '../src/model/portfolio/portfolio.js';
import { liveBytes } from './support/memory.js';
import { noisePanel, type Step } from './support/noise-panel.js';
import { printTable, report, reportRatio } from './support/report.js';
import { stopwatch } from './support/stopwatch.js';

/** Timing starts after the warm-up and as many bars again, by when the code is compiled and the rules are breeding. */
const UNTIMED_BARS = 200;
const TIMED_BARS = 100;
const TURNS = 10;
const SIZES = [60, 125, 250, 500];
const MOST_BYTES = 2e9;
/** Twenty years of days. */
const LONG_HISTORY = 5000;
const NOISE = { panels: 100, securities: 10, bars: 600, agents: 100, mostClaims: 0.08 };

function portfolioOf(steps: Step[]) {
  const portfolio = new Portfolio(Object.keys(steps[0]), { seed: 1 });
  return (bar: number) => void portfolio.step(steps[bar]);
}

function separateModels(steps: Step[]) {
  const models = Object.keys(steps[0]).map((symbol) => ({
    symbol,
    model: new Model({ preset: 'consensus', seed: 1 }),
  }));
  return (bar: number) => {
    for (const { symbol, model } of models) model.step(steps[bar][symbol]);
  };
}

/** Processor milliseconds a bar for each. They take turns, so that the machine's drift touches all alike. */
function millisecondsOf(steppers: ((bar: number) => void)[]): number[] {
  for (const step of steppers) for (let bar = 0; bar < UNTIMED_BARS; bar++) step(bar);
  const totals = steppers.map(() => 0);
  for (let first = UNTIMED_BARS; first < UNTIMED_BARS + TIMED_BARS; first += TIMED_BARS / TURNS) {
    for (const [index, step] of steppers.entries()) {
      const elapsed = stopwatch();
      for (let bar = first; bar < first + TIMED_BARS / TURNS; bar++) step(bar);
      totals[index] += elapsed().processor;
    }
  }
  return totals.map((seconds) => (1000 * seconds) / TIMED_BARS);
}

const timedPanel = (securities: number) => noisePanel(securities, UNTIMED_BARS + TIMED_BARS, 1);

function cost(): void {
  const steps = timedPanel(60);
  const [together, apart] = millisecondsOf([portfolioOf(steps), separateModels(steps)]);
  console.log(`A bar of 60 securities: ${together.toFixed(1)} ms, and ${apart.toFixed(1)} ms in separate models`);
  report(`Against 60 consensus models: ${(together / apart).toFixed(2)}×`, 'at most 1/3', together <= apart / 3);
}

function growth(): void {
  const times = millisecondsOf(SIZES.map((size) => portfolioOf(timedPanel(size))));
  printTable([
    ['Securities', 'ms a bar', 'ms a security'],
    ...SIZES.map((size, index) => [size, times[index].toFixed(1), (times[index] / size).toFixed(3)]),
  ]);
  const [least, most] = [0, SIZES.length - 1].map((index) => times[index] / SIZES[index]);
  reportRatio('Time for a security at 500, against that at 60', most / least, 1.2);
  const peak = 1024 * process.resourceUsage().maxRSS;
  report(`Peak memory with all four at once: ${(peak / 1e6).toFixed(0)} MB`, 'under 2 GB', peak < MOST_BYTES);

  // History is what grows with the bars, and does so alike for any number of agents.
  const steps = noisePanel(50, LONG_HISTORY, 1);
  const before = liveBytes();
  const portfolio = new Portfolio(Object.keys(steps[0]), {
    seed: 1,
    population: { size: 40 },
    evolution: { parentShare: 0.05 },
  });
  for (const step of steps) portfolio.step(step);
  const history = (500 * (liveBytes() - before)) / portfolio.symbols.length;
  const figure = `With ${steps.length} bars of history for 500, scaled up from 50: ${((peak + history) / 1e6).toFixed(0)} MB`;
  report(figure, 'under 2 GB', peak + history < MOST_BYTES);
}

function noise(): void {
  const { panels, securities, bars, agents, mostClaims } = NOISE;
  const verdicts = Array.from({ length: panels }, (_, index) => {
    const steps = noisePanel(securities, bars, index + 1);
    const portfolio = new Portfolio(Object.keys(steps[0]), { seed: index + 1, population: { size: agents } });
    for (const step of steps) portfolio.step(step);
    return portfolio.verdict({ resamples: 100 });
  });
  const claims = verdicts.filter(({ finding }) => finding === 'skill' || finding === 'fadedSkill').length;
  const judged = verdicts.filter(({ evidence }) => evidence).length;
  console.log(
    `${judged} of ${panels} panels judged, each of ${securities} securities and ${bars} bars, with ${agents} agents`,
  );
  report(`False claims: ${claims} of ${judged}`, `at most ${100 * mostClaims}%`, claims / judged <= mostClaims);
}

// Growth comes first, since the peak of memory is that of the whole process.
const PARTS = { growth, cost, noise };
const asked = process.argv.slice(2);
for (const [name, run] of Object.entries(PARTS)) if (asked.length === 0 || asked.includes(name)) run();
