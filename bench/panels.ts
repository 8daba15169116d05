// What following the advice earns on a folder of securities, one model each and as a portfolio, and how good the risk forecast is.
// Usage: npx tsx bench/panels.ts FOLDER --spread 0.0004 --neutral 1
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { mean } from 'simple-statistics';
import { YEAR } from '../src/core/calendar/clock.js';
import { type Bar, Model, Portfolio, type Settings } from '../src/index.js';
import { readQuotes } from '../src/node.js';
import { printTable } from './support/report.js';

const FIRST_BAR = 1000;
/** An account that is ruined counts as having kept this much. */
const LEAST_KEPT = 0.001;
/** RiskMetrics' weight on the variance so far. */
const DECAY = 0.94;

const { values, positionals } = parseArgs({
  options: { spread: { type: 'string', default: '0.0004' }, neutral: { type: 'string', default: '1' } },
  allowPositionals: true,
});
const [folder] = positionals;
const neutral = Number(values.neutral);
const simulator = { spread: Number(values.spread), startBar: FIRST_BAR };
const panel: Record<string, Bar[]> = {};
for (const name of readdirSync(folder).sort())
  panel[basename(name, '.csv')] = (await readQuotes(join(folder, name))).bars;
// The trader preset was tuned on the second, fourth and so on.
const heldOut = Object.values(panel).filter((_, index) => index % 2 === 0);

function follow(bars: Bar[], settings: Settings) {
  const model = new Model({ seed: 101, simulator, ...settings });
  const results = bars.map((bar) => model.step(bar));
  const [first, last] = [bars[FIRST_BAR - 1], bars[bars.length - 1]];
  const perYear = (growth: number) => (100 * Math.log(Math.max(LEAST_KEPT, growth)) * YEAR) / (last.time - first.time);
  const wealth = (model.value('simulator.wealth') ?? 0) / model.settings.simulator.startCapital;
  return {
    results,
    growth: perYear(wealth),
    neutralGrowth: neutral * perYear(last.close / first.close),
    isSkilled: model.verdict({ resamples: 100 }).finding === 'skill',
  };
}

const trader = heldOut.map((bars) => follow(bars, { preset: 'trader', sizing: { neutral } }));
const consensus = heldOut.map((bars) => follow(bars, { preset: 'consensus' }));
const judged = trader.flatMap(({ results }) => results.slice(FIRST_BAR));
const percent = (share: number) => (100 * share).toFixed(1);
printTable([
  ['Securities', 'Neutral', 'trader', 'consensus', 'Bars off neutral, %', 'trader showed skill'],
  [
    heldOut.length,
    ...[
      trader.map((run) => run.neutralGrowth),
      ...[trader, consensus].map((runs) => runs.map((run) => run.growth)),
    ].map((growths) => mean(growths).toFixed(1)),
    percent(mean(judged.map(({ exposure }) => Number(exposure !== neutral)))),
    trader.filter(({ isSkilled }) => isSkilled).length,
  ],
]);

const risks = heldOut.flatMap((bars, index) => {
  let average = 0;
  return bars.slice(1).flatMap(({ close }, at) => {
    const square = Math.log(close / bars[at].close) ** 2;
    const { volatility = 0, interval = { low: 0, high: 0 } } = trader[index].results[at];
    const [ours, theirs] = [volatility ** 2, average].map((variance) => Math.log(variance) + square / variance);
    average = DECAY * average + (1 - DECAY) * square;
    return at < FIRST_BAR ? [] : [{ gain: theirs - ours, isInside: interval.low <= close && close <= interval.high }];
  });
});
printTable([
  ['Inside the interval, %', 'Loss below RiskMetrics'],
  [percent(mean(risks.map(({ isInside }) => Number(isInside)))), mean(risks.map(({ gain }) => gain)).toFixed(3)],
]);

const portfolio = new Portfolio(Object.keys(panel), { seed: 101, simulator, historyBars: 100_000 });
await portfolio.run(panel);
const { sentence, evidence } = portfolio.verdict();
for (const span of evidence ? [evidence, ...evidence.periods] : []) {
  const contenders = Object.entries(span.contenders);
  printTable([
    [`${span.from} to ${span.to}`, ...contenders.map(([name]) => name)],
    ['Rank correlation', ...contenders.map(([, { rankCorrelation }]) => rankCorrelation?.toFixed(3) ?? '')],
    ['Return, % a year', ...contenders.map(([, { annualReturn }]) => percent(annualReturn ?? Number.NaN))],
  ]);
}
console.log(`Filled a bar late: ${percent(evidence?.returnByFill.nextClose ?? Number.NaN)}% a year.\n${sentence}`);
