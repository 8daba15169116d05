// What following `investor` earns after costs, filled a whole bar late, beside its first agents alone and plain rivals.
// Usage: npx tsx bench/investor-markets.ts PATH --spread 0.0004 [--held-out | --one-by-one]
//        npx tsx bench/investor-markets.ts PATH --futures COSTS.json --from 1990      (costs are `securities` settings)
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { mean, sampleStandardDeviation, sum } from 'simple-statistics';
import { YEAR } from '../src/core/calendar/clock.js';
import { Model, Portfolio, type PortfolioSettings } from '../src/index.js';
import { mergeSettings } from '../src/model/settings.js';
import { readSecurities } from '../src/node.js';
import { printTable } from './support/report.js';

const SEEDS = [101, 102, 103, 104, 105];
const FIRST_BAR = 1000;
/** Trend and carry were published by then, so that starting from them flatters only the years before. */
const PUBLISHED = Date.UTC(2012, 0);
const HOLD = '(advice (pos Long FullLev) MktOrder)';
/** Their weights still follow the data, but there is no other agent. */
const FIRST_AGENTS = { population: { size: 3 }, evolution: { parentShare: 0 } };

const { values, positionals } = parseArgs({
  options: {
    spread: { type: 'string', default: '0.0004' },
    futures: { type: 'string' },
    from: { type: 'string' },
    'held-out': { type: 'boolean' },
    'one-by-one': { type: 'boolean' },
  },
  allowPositionals: true,
});
const all = Object.entries((await readSecurities(positionals)).bars);
// The preset was tuned on the first, third and so on.
const bars = Object.fromEntries(all.filter((_, index) => !values['held-out'] || index % 2 === 1));
const costs = Object.entries(values.futures ? JSON.parse(readFileSync(values.futures, 'utf8')) : {});
const common: PortfolioSettings = {
  preset: 'investor',
  simulator: { spread: Number(values.spread), fill: 'nextClose' },
  ...(values.futures && {
    securities: Object.fromEntries(costs.filter(([symbol]) => symbol in bars)) as PortfolioSettings['securities'],
    signals: { allowShort: true },
    sizing: { volatilityTarget: 0.1, maxExposure: 6 },
  }),
};

type Point = { time: number; value: number };

/** Growth and volatility in % a year, the Sharpe ratio above 0, and the worst drawdown in %. Risk is taken from weeks. */
function figuresOf(wealth: Point[]): number[] {
  const [first, last] = [wealth[0], wealth[wealth.length - 1]];
  const years = (last.time - first.time) / YEAR;
  const weekly = wealth.filter((_, index) => index % 5 === 0);
  const returns = weekly.slice(1).map(({ value }, index) => value / weekly[index].value - 1);
  const volatility = sampleStandardDeviation(returns) * Math.sqrt(returns.length / years);
  let [peak, drawdown] = [0, 0];
  for (const { value } of wealth) {
    peak = Math.max(peak, value);
    drawdown = Math.max(drawdown, 1 - value / peak);
  }
  const growth = (last.value / first.value) ** (1 / years) - 1;
  return [100 * growth, 100 * volatility, sum(returns) / years / volatility, 100 * drawdown];
}

/** The figures of all the judged years, then of those since 2012. */
async function follow(subject: Model | Portfolio, run: Promise<unknown>): Promise<number[]> {
  await run;
  const wealth = subject.history('simulator.wealth');
  const start = values.from ? Date.UTC(Number(values.from), 0) : wealth[FIRST_BAR].time;
  return [start, Math.max(start, PUBLISHED)].flatMap((from) => figuresOf(wealth.filter(({ time }) => time >= from)));
}

const columnsOf = (rows: number[][]) => rows[0].map((_, column) => rows.map((row) => row[column]));

async function outcomeOf(changes: PortfolioSettings): Promise<number[]> {
  const settings = mergeSettings(common, changes) as PortfolioSettings;
  if (!values['one-by-one']) {
    const portfolio = new Portfolio(Object.keys(bars), settings);
    return follow(portfolio, portfolio.run(bars));
  }
  const outcomes: number[][] = [];
  // Its timing was tuned on the second of every four.
  for (const own of Object.values(bars).filter((_, index) => index % 4 === 2)) {
    const model = new Model(settings);
    outcomes.push(await follow(model, model.run(own)));
  }
  return columnsOf(outcomes).map(mean);
}

async function rowOf(name: string, settings: PortfolioSettings, seeds = SEEDS.slice(0, 1)): Promise<string[]> {
  const outcomes: number[][] = [];
  for (const seed of seeds) outcomes.push(await outcomeOf({ ...settings, seed }));
  const cells = columnsOf(outcomes).map((figures, column) => {
    const digits = [1, 1, 2, 0][column % 4];
    const spread = figures.length > 1 ? ` ± ${sampleStandardDeviation(figures).toFixed(digits)}` : '';
    return mean(figures).toFixed(digits) + spread;
  });
  return [name, ...cells];
}

const byRule = (rule: string): PortfolioSettings => ({
  forecast: { rule },
  sizing: { rebalance: 'month', ...(values.futures && { neutral: 6 }) },
  ...(values.futures && { weights: 'inverseVolatility' }),
});
const heads = ['Growth', 'Volatility', 'Sharpe', 'Drawdown'];
printTable([
  ['', ...heads, ...heads.map((head) => `${head} since 2012`)],
  await rowOf('Evolved', {}, SEEDS),
  await rowOf('First agents', FIRST_AGENTS),
  await rowOf('Holding all', byRule(HOLD)),
  ...(values.futures ? [await rowOf("A year's trend", byRule('(advice (slowtrend 250 1) MktOrder)'))] : []),
]);
