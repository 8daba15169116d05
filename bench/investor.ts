// `investor` on generated panels: what it finds of slow edges, what it claims and loses on noise, and how it scales.
// Usage: npx tsx bench/investor.ts [planted] [noise] [scale]
import { mean, sampleStandardDeviation, sum } from 'simple-statistics';
import { clamp } from '../src/core/portable-math.js';
import { RandomStream } from '../src/core/random-stream.js';
import { Portfolio } from '../src/index.js';
import { noisePanel, noiseSteps, type Step, weekday } from './support/noise-panel.js';
import { printTable, report, reportRatio } from './support/report.js';
import { stopwatch } from './support/stopwatch.js';

const PLANTED = { securities: 30, bars: 6000, judged: 3000, seeds: [1, 2, 3] };
const NOISE = { panels: 100, securities: 10, bars: 2000, mostClaims: 0.08, spread: 0.001 };
const SCALE = { securities: 500, bars: 5000, turns: 50, mostBytes: 2e9 };

/** A security's expected move, from its own move over some bars and a slow input. All are in standard deviations. */
type Pattern = (moveOver: (bars: number) => number, input: number) => number;
const PATTERNS: Record<string, Pattern> = {
  'The last four months go on': (moveOver) => 0.025 * moveOver(85),
  'The last ten months turn round': (moveOver) => -0.03 * moveOver(210),
  'Falls while an input is high': (_, input) => -0.02 * input,
  'Six months go on or turn, as an input says': (moveOver, input) => 0.03 * moveOver(130) * input,
};

/** What going by the scores' ranks was expected to gain, over what the true ranks would have. */
function shareFound(pattern: Pattern, seed: number): number {
  const random = new RandomStream(seed, 'slow pattern');
  const walks = Array.from({ length: PLANTED.securities }, (_, index) => ({
    symbol: `S${index}`,
    path: [0],
    input: random.normal(),
    expected: 0,
  }));
  const portfolio = new Portfolio(
    walks.map(({ symbol }) => symbol),
    { preset: 'investor', seed },
  );
  const gainBy = (keyOf: (walk: (typeof walks)[number]) => number) =>
    sum(
      walks
        .toSorted((a, b) => keyOf(a) - keyOf(b))
        .map(({ expected }, rank) => (rank - (walks.length - 1) / 2) * expected),
    );
  let [market, found, possible] = [0, 0, 0];
  for (let bar = 0; bar < PLANTED.bars; bar++) {
    market += 0.5 * random.normal();
    const step: Step = {};
    for (const walk of walks) {
      const { path } = walk;
      const level = path[bar] + walk.expected + random.normal();
      path.push(level);
      walk.input += 0.1 * random.normal() - walk.input / 200;
      walk.expected = pattern(
        (bars) => clamp((level - path[Math.max(0, bar + 1 - bars)]) / Math.sqrt(bars), -2, 2),
        walk.input,
      );
      step[walk.symbol] = { time: weekday(bar), close: 100 * Math.exp(0.012 * (market + level)), custom: [walk.input] };
    }
    const { securities } = portfolio.step(step);
    if (bar < PLANTED.bars - PLANTED.judged) continue;
    found += gainBy(({ symbol }) => securities[symbol].score ?? 0);
    possible += gainBy(({ expected }) => expected);
  }
  return found / possible;
}

function planted(): void {
  const rows = Object.entries(PATTERNS).map(([name, pattern], index) => {
    const shares = PLANTED.seeds.map((seed) => shareFound(pattern, 10 * index + seed));
    return [name, `${mean(shares).toFixed(2)} ± ${sampleStandardDeviation(shares).toFixed(2)}`];
  });
  printTable([['Pattern', 'Share of the edge found'], ...rows]);
}

async function noise(): Promise<void> {
  const leads: number[] = [];
  const costs: number[] = [];
  let claims = 0;
  for (let seed = 1; seed <= NOISE.panels; seed++) {
    const steps = noisePanel(NOISE.securities, NOISE.bars, seed);
    const simulator = { spread: NOISE.spread, fill: 'nextClose' } as const;
    const portfolio = new Portfolio(Object.keys(steps[0]), { preset: 'investor', seed, simulator });
    await portfolio.run(steps);
    const { finding, evidence } = portfolio.verdict({ resamples: 100 });
    claims += Number(finding === 'skill');
    const { contenders, factor } = evidence as NonNullable<typeof evidence>;
    leads.push(100 * ((contenders.portfolio.annualReturn ?? 0) - (contenders.neutral.annualReturn ?? 0)));
    costs.push((100 * factor.turnover * NOISE.spread) / 2);
  }
  const error = sampleStandardDeviation(leads) / Math.sqrt(leads.length);
  console.log(`Lead over neutral weights: ${mean(leads).toFixed(2)} ± ${error.toFixed(2)} points a year`);
  console.log(`Its spread from panel to panel: ${sampleStandardDeviation(leads).toFixed(1)} points`);
  console.log(`Paid for changes of advice: ${mean(costs).toFixed(2)} points a year`);
  const most = NOISE.mostClaims * NOISE.panels;
  report(`Skill claimed in ${claims} of ${NOISE.panels} panels of noise`, `at most ${most}`, claims <= most);
}

function timedPortfolio(securities: number) {
  const symbols = Array.from({ length: securities }, (_, index) => `S${index}`);
  const portfolio = new Portfolio(symbols, { preset: 'investor', seed: 1 });
  const steps = noiseSteps(securities, SCALE.bars, 1);
  /** Processor seconds for each half of the bars. */
  const halves = [0, 0];
  const takeTurn = () => {
    const elapsed = stopwatch();
    for (let bar = 0; bar < SCALE.bars / SCALE.turns; bar++) portfolio.step(steps.next().value);
    halves[Number(portfolio.barCount > SCALE.bars / 2)] += elapsed().processor;
  };
  return { halves, takeTurn };
}

/** The two sizes take turns, so that the machine's drift touches both alike. The memory is that of both. */
function scale(): void {
  const sizes = [SCALE.securities / 4, SCALE.securities].map(timedPortfolio);
  for (let turn = 0; turn < SCALE.turns; turn++) for (const { takeTurn } of sizes) takeTurn();
  const [quarter, whole] = sizes.map(({ halves }) => halves);
  const bytes = 1024 * process.resourceUsage().maxRSS;
  console.log(`${SCALE.securities} securities over ${SCALE.bars} bars: ${sum(whole).toFixed(0)} s`);
  report(`Peak memory: ${(bytes / 1e9).toFixed(2)} GB`, `under ${SCALE.mostBytes / 1e9} GB`, bytes < SCALE.mostBytes);
  reportRatio('Four times the securities', sum(whole) / sum(quarter), 5);
  reportRatio('Twice the bars', sum(whole) / whole[0], 2.5);
}

const chosen = process.argv.slice(2);
for (const [name, part] of Object.entries({ planted, noise, scale }))
  if (chosen.length === 0 || chosen.includes(name)) await part();
