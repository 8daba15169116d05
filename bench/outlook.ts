// How good `outlook` is on a folder of securities: each alone beside GARCH(1,1), and all as a portfolio beside RiskMetrics.
// Usage: npx tsx bench/outlook.ts FOLDER [--half held-out|tuning] [--most 12]
import { parseArgs } from 'node:util';
import { mean } from 'simple-statistics';
import { type Bar, Model, Portfolio } from '../src/index.js';
import { alignByTime } from '../src/model/portfolio/align-by-time.js';
import { readSecurities } from '../src/node/files/quotes/read-securities.js';
import { printTable } from './support/report.js';

const HORIZONS = [5, 21, 63, 250];
const FIRST_BAR = 1000;
/** It has no common factor with a week, of days or of hours. */
const EVERY = 11;
/** RiskMetrics' weight on the variance so far. */
const DECAY = 0.94;
/** Risk is forecast from the bars alone, so few agents will do. */
const SETTINGS = { preset: 'trader', seed: 1, population: { size: 20 } } as const;

const { values, positionals } = parseArgs({
  options: { half: { type: 'string', default: 'held-out' }, most: { type: 'string', default: '12' } },
  allowPositionals: true,
});
// The constants were tuned on the second, fourth and so on.
const panel = Object.entries((await readSecurities(positionals)).bars)
  .sort(([one], [other]) => (one < other ? -1 : 1))
  .filter((_, index) => index % 2 === Number(values.half === 'tuning'))
  .slice(0, Number(values.most));

/** Lower is better. It is least, on average, for the true variance. */
const qlike = (variance: number, shown: number) => Math.log(variance) + shown / variance;
const sumOf = (list: number[], term = (value: number) => value) => list.reduce((sum, value) => sum + term(value), 0);
const square = (value: number) => value * value;
const isAsked = (bar: number) => bar >= FIRST_BAR && bar % EVERY === 0;

/** GARCH(1,1) with variance targeting. Of a grid of parameters, it uses those with the best likelihood so far. */
class Garch {
  private count = 0;
  private target = 0;
  private readonly candidates = [0.02, 0.04, 0.07, 0.1, 0.14].flatMap((reaction) =>
    [0.94, 0.97, 0.985, 0.993, 0.998].map((persistence) => ({ reaction, persistence, variance: 0, loss: 0 })),
  );

  observe(move: number): void {
    this.target += (square(move) - this.target) / ++this.count;
    for (const one of this.candidates) {
      if (this.count <= 100) one.variance = this.target;
      else {
        one.loss += qlike(one.variance, square(move));
        one.variance =
          this.target + one.persistence * (one.variance - this.target) + one.reaction * (square(move) - one.variance);
      }
    }
  }

  varianceOver(bars: number): number {
    const [{ variance, persistence }] = [...this.candidates].sort((one, other) => one.loss - other.loss);
    return sumOf(
      Array.from({ length: bars }, (_, later) => this.target + persistence ** later * (variance - this.target)),
    );
  }
}

/** Against the squared moves of the bars, summed, and against the square of the whole move. */
function leads(ours: number, theirs: number, moves: number[]): number[] {
  return [sumOf(moves, square), square(sumOf(moves))].map((shown) => qlike(theirs, shown) - qlike(ours, shown));
}

function judgeModel(bars: Bar[], rows: number[][][]): void {
  const model = new Model(SETTINGS);
  const garch = new Garch();
  const moves = bars.map(({ close }, at) => Math.log(close / (bars[at - 1]?.close ?? close)));
  for (const [at, bar] of bars.entries()) {
    model.step(bar);
    garch.observe(moves[at]);
    for (const [index, ahead] of isAsked(at) ? HORIZONS.entries() : []) {
      const outlooks = [0.5, 0.9, 0.99].flatMap((level) => model.outlook(ahead, { level }) ?? []);
      const close = bars[at + ahead]?.close;
      if (close === undefined) continue;
      rows[index].push([
        ...leads(square(outlooks[0].volatility), garch.varianceOver(ahead), moves.slice(at + 1, at + 1 + ahead)),
        ...outlooks.map(({ interval }) => 100 * Number(interval.low <= close && close <= interval.high)),
      ]);
    }
  }
}

function judgePortfolio(): number[][][] {
  const symbols = panel.map(([symbol]) => symbol);
  const portfolio = new Portfolio(symbols, { ...SETTINGS, weights: 'inverseVolatility' });
  const steps = alignByTime(Object.fromEntries(panel));
  const closes: number[] = [];
  const returns = steps.map((step) =>
    symbols.map((symbol, index) => {
      const before = closes[index];
      closes[index] = step[symbol]?.close ?? before;
      return closes[index] / before - 1 || 0;
    }),
  );
  const rows = HORIZONS.map((): number[][] => []);
  for (const [at, step] of steps.entries()) {
    const { securities } = portfolio.step(step);
    if (!isAsked(at)) continue;
    const weights = symbols.map((symbol) => securities[symbol].weight);
    const moveOf = (row: number[]) => Math.log1p(row.reduce((sum, value, index) => sum + value * weights[index], 0));
    const riskMetrics = returns
      .slice(at - 250, at + 1)
      .reduce((variance, row) => DECAY * variance + (1 - DECAY) * square(moveOf(row)), 0);
    for (const [index, ahead] of HORIZONS.entries()) {
      const outlook = portfolio.outlook(ahead);
      if (!outlook || at + ahead >= steps.length) continue;
      const moves = returns.slice(at + 1, at + 1 + ahead).map(moveOf);
      const loss = -Math.expm1(sumOf(moves));
      const isBeyond = loss > outlook.valueAtRisk;
      rows[index].push([
        ...leads(square(outlook.volatility), ahead * riskMetrics, moves),
        100 * Number(isBeyond),
        isBeyond ? loss : 0,
        isBeyond ? outlook.expectedShortfall : 0,
      ]);
    }
  }
  return rows;
}

const means = (rows: number[][]) => rows[0].map((_, column) => mean(rows.map((row) => row[column])));
const single = HORIZONS.map((): number[][] => []);
for (const [, bars] of panel) judgeModel(bars, single);
printTable([
  ['Bars', 'Lead over GARCH', 'On the whole move', 'Inside 50%', 'Inside 90%', 'Inside 99%'],
  ...single.map((rows, index) => [HORIZONS[index], ...means(rows).map((value, at) => value.toFixed(at < 2 ? 3 : 1))]),
]);
printTable([
  ['Bars', 'Lead over RiskMetrics', 'On the whole move', 'Beyond the value at risk, %', 'Loss over shortfall'],
  ...judgePortfolio().map((rows, index) => {
    const [lead, wholeLead, beyond, loss, shortfall] = means(rows);
    return [HORIZONS[index], lead.toFixed(3), wholeLead.toFixed(3), beyond.toFixed(1), (loss / shortfall).toFixed(2)];
  }),
]);
