import { sampleStandardDeviation, sum } from 'simple-statistics';
import { describe, expect, it } from 'vitest';
import { defineSeries, Portfolio } from '../../../src/index.js';
import { panelOf, SMALL_PORTFOLIO, stepsOf } from '../../support/panels.js';
import { stepAll, thrownCode } from '../../support/snapshots.js';

const steps = stepsOf(panelOf(3, 400));
const SYMBOLS = ['S0', 'S1', 'S2'];
const valuesOf = (points) => points.map(({ value }) => value);

function stepped(settings, extensions, given = steps) {
  const portfolio = new Portfolio(SYMBOLS, { ...SMALL_PORTFOLIO, ...settings }, extensions);
  return { portfolio, results: stepAll(portfolio, given) };
}

const worstFall = (levels) => Math.max(...levels.map((level, at) => 1 - level / Math.max(...levels.slice(0, at + 1))));

describe("a portfolio's account", () => {
  const { portfolio } = stepped({ simulator: { spread: 0 } });
  const wealth = valuesOf(portfolio.history('simulator.wealth'));

  it("has a model's series", () => {
    const logReturns = wealth.slice(1).map((level, at) => Math.log(level / wealth[at]));
    expect(portfolio.value('simulator.maxDrawdown')).toBeCloseTo(worstFall(wealth), 12);
    expect(portfolio.value('simulator.volatility', { interval: 'bar' })).toBeCloseTo(
      sampleStandardDeviation(logReturns),
      12,
    );
    expect(portfolio.history('simulator.wealth', {}, { fromBar: 399 }).map(({ bar }) => bar)).toEqual([399, 400]);
  });

  it('has a value for every series that it lists', () => {
    const lacking = portfolio.series
      .list()
      .filter(({ name, parameters }) => {
        return portfolio.value(name, 'symbol' in parameters.properties ? { symbol: 'S1' } : {}) === undefined;
      })
      .map(({ name }) => name);
    // These two need a loss.
    expect(lacking.filter((name) => !/profitFactor|riskAdjustedReturn/.test(name))).toEqual([]);
  });

  it('is compared with equal weights in its overview', () => {
    const { endWealth, buyAndHold, status } = portfolio.performance();
    const held = steps.slice(-wealth.length);
    const growth = held
      .slice(1)
      .reduce((level, step, at) => (level * sum(SYMBOLS.map((one) => step[one].close / held[at][one].close))) / 3, 1);
    expect([endWealth, status.signal]).toEqual([wealth.at(-1), 'long']);
    expect(buyAndHold.cumulativeReturn).toBeCloseTo(growth - 1, 10);
  });

  it('names the security of each trade', () => {
    const trades = portfolio.trades();
    expect(trades.length).toBeGreaterThan(0);
    for (const { symbol, exitBar, exitPrice } of trades) expect(exitPrice).toBe(steps[exitBar - 1][symbol].close);
  });

  it('keeps its drawdown when the start has left history', () => {
    const short = stepped({ simulator: { spread: 0 }, historyBars: 300 }).portfolio;
    expect(Portfolio.restore(short.snapshot()).value('simulator.maxDrawdown')).toBeCloseTo(worstFall(wealth), 12);
  });
});

describe("each security's series", () => {
  const { portfolio, results } = stepped({ simulator: { spread: 0.002, fixedFee: 1 } });

  it('hold what each step gave', () => {
    const given = results.slice(-50).map(({ securities }) => securities.S1);
    const past = (name) => valuesOf(portfolio.history(`security.${name}`, { symbol: 'S1' })).slice(-50);
    for (const name of ['score', 'weight', 'expectedReturn', 'volatility'])
      expect(past(name)).toEqual(given.map((one) => one[name]));
    expect(past('intervalLow')).toEqual(given.map(({ interval }) => interval.low));
    expect(past('intervalHigh')).toEqual(given.map(({ interval }) => interval.high));
  });

  it('share out all of the profit', () => {
    const profits = SYMBOLS.map((symbol) => portfolio.value('security.profit', { symbol }));
    expect(sum(profits)).toBeCloseTo(portfolio.value('simulator.wealth') - 100_000, 6);
  });

  it('need a symbol that it has', () => {
    for (const params of [{}, { symbol: 'S9' }])
      expect(thrownCode(() => portfolio.history('security.score', params))).toBe('SERIES_INVALID_PARAMETER');
  });
});

describe("a portfolio's table", () => {
  const late = steps.slice(0, 60).map((step, at) => (at < 58 ? { ...step, S2: undefined } : step));
  const { portfolio } = stepped({}, {}, late);

  it('has a row for each bar and each security that has begun', () => {
    const rows = portfolio.table([{ name: 'security.price', label: 'close' }, 'simulator.wealth'], { fromBar: 58 });
    const wealth = valuesOf(portfolio.history('simulator.wealth', {}, { fromBar: 58 }));
    const wanted = late.slice(57).flatMap((step, at) =>
      SYMBOLS.filter((symbol) => step[symbol]).map((symbol) => {
        const { time, close } = step[symbol];
        return { bar: 58 + at, time, symbol, close, 'simulator.wealth': wealth[at] };
      }),
    );
    expect(rows).toEqual(wanted);
    expect(Object.keys(rows[0])).toEqual(['bar', 'time', 'symbol', 'close', 'simulator.wealth']);
  });

  it('has one row a bar if every column names its security', () => {
    const rows = portfolio.table([{ name: 'security.price', params: { symbol: 'S2' }, label: 'close' }]);
    expect(rows.map(({ close }) => close)).toEqual(late.map(({ S2 }) => S2?.close));
  });

  it("gives all of a security's series by default", () => {
    const row = portfolio.table(undefined, { dates: true }).at(-3);
    const { score, weight } = portfolio.latest.securities.S0;
    expect(row).toMatchObject({ date: '2000-03-24', symbol: 'S0', 'security.score': score, 'security.weight': weight });
  });
});

it("takes series of one's own, by security too, and records those that cannot be recomputed", () => {
  const move = defineSeries({
    name: 'user.move',
    params: { symbol: '' },
    compute: ({ value, params }) => value('security.price', params) / value('security.price', params, 1) - 1,
  });
  let ticks = 0;
  const counted = defineSeries({ name: 'user.ticks', recomputable: false, compute: () => ++ticks });
  const extensions = { series: [move, counted] };
  const { portfolio } = stepped({}, extensions, steps.slice(0, 30));
  portfolio.subscribe(counted, () => {});
  stepAll(portfolio, steps.slice(30, 32));
  const moves = portfolio.table([move], { fromBar: 32 }).map((row) => row['user.move']);
  expect(moves).toEqual(SYMBOLS.map((symbol) => steps[31][symbol].close / steps[30][symbol].close - 1));
  expect(valuesOf(Portfolio.restore(portfolio.snapshot(), extensions).history(counted))).toEqual([1, 2, 3]);
});
