import { expect, test } from 'vitest';
import { computeOverview } from '../../../src/dataseries/overview/compute-overview.js';
import { coded, fakeView, randomColumns, weekday } from '../../support/fake-view.js';

const near = (value) => expect.closeTo(value, 12);

test('sub-periods follow the calendar, and partial ones are marked', () => {
  // January has bars 1-20, February 21-40, March 41-62, and April the rest.
  const byMonth = (levels) => [1, 19, 20, 22, 3].flatMap((bars, month) => Array(bars).fill(levels[month]));
  const { view } = fakeView().feed({ wealth: byMonth([100, 110, 88, 88, 132]), close: byMonth([10, 20, 30, 15, 15]) });
  const overview = computeOverview(view);
  expect(overview).toMatchObject({
    interval: 'month',
    from: { bar: 1, date: '2020-01-06' },
    startWealth: 100,
    endWealth: 132,
    excessReturn: near(-0.18),
  });
  expect(overview.subPeriods).toEqual([
    { label: '2020-01', time: weekday(1), bars: 19, partial: true, simulator: near(0.1), buyAndHold: 1 },
    { label: '2020-02', time: weekday(20), bars: 20, partial: false, simulator: near(-0.2), buyAndHold: 0.5 },
    { label: '2020-03', time: weekday(40), bars: 22, partial: false, simulator: 0, buyAndHold: -0.5 },
    { label: '2020-04', time: weekday(62), bars: 3, partial: true, simulator: 0.5, buyAndHold: 0 },
  ]);
  expect(overview.simulator).toMatchObject({
    maxDrawdown: near(0.2),
    subPeriods: {
      averageReturn: near(0.1),
      standardDeviation: near(Math.sqrt(0.26 / 3)),
      winning: 2,
      losing: 1,
      averageWin: near(0.3),
      averageLoss: near(-0.2),
    },
  });
  expect(overview.buyAndHold).toMatchObject({ cumulativeReturn: 0.5, maxDrawdown: 0.5 });
  expect(
    computeOverview(view, { period: { from: '2020-02-01', to: '2020-02-29' }, interval: 'month' }).subPeriods,
  ).toMatchObject([{ label: '2020-02', partial: false }]);
});

test('a week that ends on the newest bar is whole', () => {
  const { view } = fakeView().feed(randomColumns(30));
  expect(computeOverview(view, { interval: 'week' }).subPeriods.at(-1)).toMatchObject({
    label: '2020-02-10',
    partial: false,
  });
});

test("buy-and-hold covers the simulator's bars, and the figures are those of the series", () => {
  const columns = randomColumns(700);
  columns.wealth.fill(undefined, 0, 99);
  const series = fakeView().feed(columns);
  const overview = computeOverview(series.view, { riskFreeRate: 0.03, confidence: 0.99 });
  expect(overview.buyAndHold.cumulativeReturn).toBe(columns.close[699] / columns.close[99] - 1);
  expect(overview.simulator.sharpeRatio).toBe(series.value('simulator.sharpeRatio', { riskFreeRate: 0.03 }));
  expect(overview.simulator.valueAtRisk).toBe(series.value('simulator.valueAtRisk', { confidence: 0.99 }));
  expect(overview.trades.short.count).toBe(columns.trade.slice(100).filter((trade) => trade?.side === 'short').length);
  const monthly = computeOverview(series.view, { riskFreeRate: 0.03, interval: 'month' });
  expect(monthly.alpha).toBeCloseTo(
    series.value('simulator.alpha', { interval: 'month', riskFreeRate: 1.03 ** (1 / 12) - 1 }),
    12,
  );
});

test('the headline figures outlast history', () => {
  const [bounded, whole] = [100, 1000].map((capacity) =>
    computeOverview(fakeView({ capacity }).feed(randomColumns(700)).view),
  );
  const { from, accuracy, beta, trades, buyAndHold } = whole;
  expect(bounded).toMatchObject({
    from,
    accuracy,
    beta,
    trades,
    buyAndHold: { sharpeRatio: buyAndHold.sharpeRatio, valueAtRisk: undefined },
  });
  expect(bounded.subPeriods.reduce((bars, subPeriod) => bars + subPeriod.bars, 0)).toBe(99);
});

test('there is none before the simulator has started, or for a period beyond it', () => {
  expect(computeOverview(fakeView().feed({ close: [1, 2] }).view)).toBeUndefined();
  expect(computeOverview(fakeView().feed(randomColumns(10)).view, { period: { bars: 10 } })).toBeUndefined();
});

test('a mistyped option gets the nearest one', () => {
  expect(() => computeOverview(fakeView().registry.view, { riskfree: 0 })).toThrow(
    coded('SERIES_UNKNOWN_PARAMETER', '"riskFreeRate"'),
  );
});
