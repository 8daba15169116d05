import { expect, it } from 'vitest';
import { RandomStream } from '../../../src/core/random-stream.js';
import { Sizer } from '../../../src/signals/sizing/sizer.js';
import { mean, shareOf, times } from '../../support/engine.js';

function size(sizer, standing, edge, volatility, terms, limits) {
  const bar = { interest: 0, borrowFee: 0, isOnSchedule: true, ...terms };
  const mandate = { ...limits, barsPerYear: 256, mustBeFlat: false };
  return sizer.advise([{ symbol: '', standing, edge, volatility, maxWeight: limits.maxExposure, bar }], mandate)[0];
}

/**
 * The advice after each of 2,000 bars. `forecastAt` gives the expected return, of which `truth` comes true, with a
 * volatility of 1% unless `volatilityAt` says otherwise.
 */
function advice({ forecastAt, truth = 1, volatilityAt = () => 0.01, isLate = false, ...more }) {
  const { cost = 0.0001, fixedCost = 0, ...limits } = more;
  const random = new RandomStream(1, 'sizing');
  const sizer = new Sizer();
  const settings = { neutral: 0, maxExposure: 1, volatilityTarget: 0, allowShort: true, ...limits };
  let [exposure, change] = [0, 0];
  return times(2000, (bar) => {
    const expected = forecastAt ? forecastAt(bar) : 0.004 * (random.below(2) ? 1 : -1);
    const terms = { change, changeBeforeFill: isLate ? change : 0, cost, fixedCost };
    exposure = size(sizer, exposure, expected, volatilityAt(bar), terms, settings);
    change = (truth * expected || 0) + volatilityAt(bar) * random.normal();
    return { exposure, expected, change };
  });
}
const exposuresOf = (options, from = 0) =>
  new Set(
    advice(options)
      .slice(from)
      .map(({ exposure }) => exposure),
  );

it('starts neutral, and follows forecasts in full once they have paid', () => {
  const bars = advice({ neutral: 1 });
  expect(bars.slice(0, 20).map(({ exposure }) => exposure)).toEqual(times(20, () => 1));
  expect(shareOf(bars.slice(500), ({ exposure, expected }) => exposure === Math.sign(expected))).toBe(1);
});

it.each([
  ['are empty', { truth: 0 }],
  ['do not cover the spread', { cost: 0.005 }],
  ['do not cover the fixed fee', { fixedCost: 0.01 }],
  ['are gone by the time of the fill', { isLate: true }],
])('stays neutral when the forecasts %s', (_, options) => {
  expect(exposuresOf({ ...options, neutral: 0.5 })).toEqual(new Set([0.5]));
});

it('does not take being out of a falling market for an edge', () => {
  expect(exposuresOf({ forecastAt: () => -0.002, neutral: 1 })).toEqual(new Set([1]));
});

it('cuts a holding that has outgrown its limit back in one trade', () => {
  const sizer = new Sizer();
  const settings = { neutral: 1, maxExposure: 0.3, volatilityTarget: 0, allowShort: true };
  const terms = { change: 0.05, changeBeforeFill: 0, cost: 0.0001, fixedCost: 0 };
  let exposure = 0;
  const advised = times(15, () => {
    exposure = size(sizer, exposure, 0, 0.01, terms, settings);
    return exposure;
  });
  // 0.3 grows past 0.375 at the seventh rise of 5%, and 0.285 at the ninth.
  expect(advised).toEqual([...times(7, () => 0.3), ...times(8, () => 0.95 * 0.3)]);
});

it('keeps within the largest exposure, and out of shorts if asked', () => {
  expect(exposuresOf({ maxExposure: 0.4, neutral: 1 }, 500)).toEqual(new Set([0.4, -0.4]));
  expect(exposuresOf({ allowShort: false }, 500)).toEqual(new Set([0, 1]));
});

it('holds less as volatility passes its target, without trading on each wobble', () => {
  const volatilityAt = (bar) => (bar < 1000 ? 0.005 : 0.02) * (1 + 0.02 * (bar % 2));
  const bars = advice({ forecastAt: () => Number.NaN, truth: 0, neutral: 1, volatilityTarget: 0.16, volatilityAt });
  // 2% a bar is 32% a year.
  expect([...new Set(bars.slice(0, 1050).map(({ exposure }) => exposure))]).toEqual([1, expect.closeTo(0.5, 9)]);
});

it('does not take the cost of keeping to a volatility target for an edge', () => {
  const volatilityAt = (bar) => 0.01 * (1 + 0.03 * (bar % 2));
  const options = { forecastAt: () => 0, neutral: 1, cost: 0.025, volatilityTarget: 0.05, volatilityAt };
  expect(Math.min(...exposuresOf(options))).toBeGreaterThan(0.28);
});

it('keeps a short small in a wild market, and cuts it back as it grows', () => {
  const wild = advice({ forecastAt: (bar) => (bar % 2 ? 0.1 : -0.1), volatilityAt: () => 0.2 }).slice(500);
  expect(mean(wild.filter(({ expected }) => expected < 0).map(({ exposure }) => exposure))).toBeCloseTo(-0.25, 9);

  const sizer = new Sizer();
  const settings = { neutral: 0, maxExposure: 1, volatilityTarget: 0, allowShort: true };
  let [exposure, held, worst] = [0, 0, 0];
  for (let bar = 0; bar < 1030; bar++) {
    // Forecasts that come true for long, and then call for a fall through a steady rise.
    const expected = bar >= 999 || bar % 2 ? -0.007 : 0.007;
    const change = bar < 1000 ? -expected : 0.04;
    held *= (1 + change) / (1 + held * change);
    worst = Math.min(worst, held);
    const terms = { change, changeBeforeFill: 0, cost: 0.0001, fixedCost: 0 };
    const advised = size(sizer, exposure, expected, 0.01, terms, settings);
    if (advised !== exposure) held = exposure = advised;
  }
  // Left alone, a full short is ruined by the 18th rise of 4%.
  expect(worst).toBeGreaterThan(-1.4);
  expect(worst).toBeLessThan(-1);
});
