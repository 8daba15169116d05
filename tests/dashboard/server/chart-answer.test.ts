import { expect, test } from 'vitest';
import { ColumnCache, chartAnswer } from '../../../src/dashboard/server/chart-answer.js';
import { BARS, modelAt } from '../../support/dashboard.js';

const traceOf = (model, series, bars) =>
  chartAnswer(model, new ColumnCache(model), { series: [series], bars, toBar: null, points: 400 }).traces[0];

test('growth is the price over that at the start', () => {
  const series = { name: 'security.return', style: 'growth', params: { period: { since: 'simulatorStart' } } };
  const growth = BARS.slice(90, 100).map(({ close }) => expect.closeTo(close / BARS[39].close, 12));
  expect(traceOf(modelAt(100), series, 10).values).toEqual([...growth, null]);
});

test('a style that is for another series is passed over', () => {
  expect(traceOf(modelAt(50), { name: 'security.price', style: 'growth' }, 1).values[0]).toBe(BARS[49].close);
});

test("an agent's wealth is charted 250 bars back though it was never recorded", () => {
  const model = modelAt(20, { evolution: { minAge: 250, parentShare: 0.04 } });
  const all = () => Array.from({ length: 60 }, (_, slot) => model.agent(slot));
  // What each agent held before a bar, valued at its close; or what a newborn starts with.
  const past = BARS.slice(20, 300).map((bar) => {
    const before = all();
    model.step(bar);
    return all().map(({ age, wealth }, slot) =>
      age === 0 || model.barCount === 300 ? wealth : before[slot].cash + before[slot].shares * bar.close,
    );
  });
  const agents = all();
  const old = agents.find(({ age, transactions }) => age > 260 && transactions > 0);
  const young = agents.find(({ age }) => age > 2 && age < 30);
  for (const { slot, age } of [old, young]) {
    const expected = past.map((wealths, index) =>
      279 - index > Math.min(age, 250) ? null : expect.closeTo(wealths[slot], 5),
    );
    expect(traceOf(model, { name: 'agent.wealth', params: { slot } }, 280).values).toEqual([...expected, null]);
  }
  expect(model.value('agent.wealth', { slot: old.slot, barsAgo: 100 })).toBeCloseTo(past[179][old.slot], 5);
});
