import { expect, it } from 'vitest';
import { RandomStream } from '../../../src/core/random-stream.js';
import { completeQuote } from '../../../src/forecast/bar-record.js';
import { RiskForecaster } from '../../../src/forecast/risk/risk-forecaster.js';
import { mean, shareOf, times } from '../../support/engine.js';

const HOUR = 3_600_000;

/** After each bar: the forecast, the true deviation of the next, and whether that closed inside the interval. */
function follow(count, deviationOf, { length = 24 * HOUR, hasRanges = true, draw = (random) => random.normal() } = {}) {
  const random = new RandomStream(1, 'risk');
  const risk = new RiskForecaster();
  let close = 100;
  return times(count, (index) => {
    const { volatility, low, high } = risk;
    const truth = deviationOf(index);
    const path = [close];
    const parts = hasRanges ? 16 : 1;
    for (let part = 0; part < parts; part++)
      path.push(path.at(-1) * Math.exp((truth * draw(random)) / Math.sqrt(parts)));
    close = path.at(-1);
    const range = hasRanges && { open: path[0], high: Math.max(...path), low: Math.min(...path) };
    risk.observe(index * length, completeQuote({ time: 0, close, ...range }));
    return { volatility, truth, isInside: low <= close && close <= high };
  });
}

const errorOf = (bars) => mean(bars.map(({ volatility, truth }) => Math.abs(Math.log(volatility / truth))));
const coverageOf = (bars) => shareOf(bars, ({ isInside }) => isInside);
const waves = (index) => 0.01 * 2 ** Math.sin(index / 40);

it.each([
  [true, 0.13],
  [false, 0.2],
])('follows a changing volatility, with ranges: %s', (hasRanges, error) => {
  const bars = follow(4000, waves, { hasRanges }).slice(1000);
  // The best constant is off by 0.44.
  expect(errorOf(bars)).toBeLessThan(error);
  expect(Math.abs(coverageOf(bars) - 0.9)).toBeLessThan(0.01);
});

it('holds nine closes in ten when tails are heavy', () => {
  const draw = (random) => random.normal() * (random.uniform() < 0.05 ? 6 : 0.6);
  expect(Math.abs(coverageOf(follow(4000, () => 0.01, { hasRanges: false, draw }).slice(1000)) - 0.9)).toBeLessThan(
    0.01,
  );
});

it('learns the busy hour of the day', () => {
  const bars = follow(6000, (index) => (index % 24 === 14 ? 0.004 : 0.001), { length: HOUR }).slice(3000);
  expect(errorOf(bars.filter(({ truth }) => truth === 0.004))).toBeLessThan(0.15);
  expect(errorOf(bars)).toBeLessThan(0.1);
});

it('is 0 until the price moves, and is not worn down by a shut market', () => {
  const bars = follow(1400, (index) => (index < 50 || (index >= 800 && index < 1300) ? 0 : 0.01));
  expect(bars[49]).toMatchObject({ volatility: 0, isInside: true });
  expect(errorOf(bars.slice(150, 800))).toBeLessThan(0.15);
  expect(errorOf(bars.slice(1310))).toBeLessThan(0.15);
});

it('soon gets over one huge gap', () => {
  const bars = follow(1200, (index) => (index === 1000 ? 1 : 0.01));
  expect(bars[1001].volatility).toBeLessThan(0.06);
  expect(errorOf(bars.slice(1030))).toBeLessThan(0.15);
});
