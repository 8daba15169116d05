import { describe, expect, it } from 'vitest';
import { Model, Portfolio } from '../../src/index.js';
import { startsPeriod } from '../../src/simulation/schedule.js';
import { dailyBars } from '../support/bars.js';
import { panelOf, SMALL_PORTFOLIO, stepsOf } from '../support/panels.js';
import { smallSettings, stepAll } from '../support/snapshots.js';

/** The stamps, on the market's wall clock, that are the first of a period. */
function firstsAmong(stamps, period, utcOffset = 0) {
  const times = stamps.map((stamp) => Date.parse(`${stamp}${stamp.length > 10 ? 'Z' : ''}`) - utcOffset * 60_000);
  const clock = { time: { at: (bar) => times[bar] ?? Number.NaN }, utcOffset: { at: () => utcOffset } };
  return stamps.filter((_, bar) => bar > 0 && startsPeriod(clock, bar - 1, bar, period));
}

describe('a period starts', () => {
  it.each([
    ['after a holiday', 'week', ['2024-05-23', '2024-05-24', '2024-05-28', '2024-05-29'], ['2024-05-28']],
    ['on Sunday in a market that opens then', 'week', ['2024-05-23', '2024-05-26', '2024-05-27'], ['2024-05-26']],
    ['on Monday in one that never rests', 'week', ['2024-05-25', '2024-05-26', '2024-05-27'], ['2024-05-27']],
    ['with a month', 'month', ['2023-12-29', '2024-01-02', '2024-01-31', '2024-02-01'], ['2024-01-02', '2024-02-01']],
    ['with a quarter', 'quarter', ['2024-01-31', '2024-02-01', '2024-03-28', '2024-04-01'], ['2024-04-01']],
    ['after a gap of a whole year', 'month', ['2023-03-10', '2024-03-11'], ['2024-03-11']],
  ])('%s', (_, period, stamps, firsts) => {
    expect(firstsAmong(stamps, period)).toEqual(firsts);
  });

  it("by the market's clock, not by UTC", () => {
    const stamps = ['2024-01-31T15:00', '2024-02-01T08:00', '2024-02-01T15:00'];
    expect(firstsAmong(stamps, 'month', 600)).toEqual(['2024-02-01T08:00']);
  });
});

describe('under a monthly schedule', () => {
  const monthOf = ({ time }) => new Date(time).getUTCMonth();
  const monthly = { sizing: { rebalance: 'month' }, simulator: { spread: 0, startBar: 1 } };

  it("a mix is traded back at each month's first bar, and only then", () => {
    const steps = stepsOf(panelOf(2, 200));
    const portfolio = new Portfolio(['S0', 'S1'], { ...SMALL_PORTFOLIO, ...monthly, weights: { S0: 3, S1: 1 } });
    const results = stepAll(portfolio, steps);
    const start = portfolio.history('simulator.wealth')[0].bar - 1;
    let [wealth, shares] = [100_000, undefined];
    for (let at = start; at < steps.length; at++) {
      const { S0, S1 } = steps[at];
      if (shares) wealth = shares[0] * S0.close + shares[1] * S1.close;
      const isFirst = at === start || monthOf(S0) !== monthOf(steps[at - 1].S0);
      if (isFirst) shares = [(0.75 * wealth) / S0.close, (0.25 * wealth) / S1.close];
      expect(results[at].isTradeDue).toBe(isFirst);
    }
    expect(portfolio.value('simulator.wealth')).toBeCloseTo(wealth, 6);
  });

  it('a broken limit is mended at once', () => {
    const steps = stepsOf(panelOf(2, 36));
    const portfolio = new Portfolio(['S0', 'S1'], { ...SMALL_PORTFOLIO, ...monthly });
    stepAll(portfolio, steps.slice(0, -2));
    portfolio.configure({ sizing: { maxExposure: 0.5 } });
    expect(stepAll(portfolio, steps.slice(-2)).map(({ isTradeDue }) => isTradeDue)).toEqual([true, false]);
    expect(portfolio.history('simulator.position').at(-2).value).toBeCloseTo(0.5, 10);
  });

  it("a model trades at a month's first bar, whatever its signals", () => {
    const bars = dailyBars(200);
    const model = new Model(smallSettings(monthly));
    stepAll(model, bars);
    const traded = model.history('simulator.transactions').filter(({ value }, at) => value > 0 && at > 0);
    expect(traded.length).toBeGreaterThan(1);
    for (const { bar } of traded) expect(monthOf(bars[bar - 1])).not.toBe(monthOf(bars[bar - 2]));
  });
});
