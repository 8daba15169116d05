import { describe, expect, it } from 'vitest';
import { detectTickSize } from '../../src/core/tick-size.js';

const ladder = (units, decimals) =>
  Array.from({ length: 100 }, (_, step) => Number(`${units + 7 * step}e-${decimals}`));

describe('detectTickSize', () => {
  it.each([
    ['cents', ladder(1666, 2), 0.01],
    ['cents as float32', ladder(1666, 2).map(Math.fround), 0.01],
    ['cents as float32 with six decimals', ladder(311_921, 2).map((price) => +Math.fround(price).toFixed(6)), 0.01],
    ['six-figure cents as float32', ladder(11_423_776, 2).map(Math.fround), 0.01],
    ['cents with float64 noise', ladder(1666, 2).map((price) => price + 0.1 + 0.2), 0.01],
    ['pipettes', ladder(112_336, 5), 0.00001],
    ['tiny prices', ladder(1000, 8), 1e-8],
    ['whole millions', ladder(10_000_000, 0), 1],
    ['millions with cents', ladder(1_000_000_001, 2), 0.01],
    ['one odd print', [...ladder(1666, 2), 16.1253], 0.01],
    ['adjusted prices', ladder(1666, 2).map((price) => price / Math.E), 0.00001],
    ['negative prices', [-37.63, 10.01], 0.01],
    ['a flat price', [100, 100], 0.01],
    ['a tiny flat price', [0.00001, 0.00001], 1e-7],
    ['nothing usable', [0, Number.NaN], 0.01],
  ])('%s', (_, prices, tick) => {
    expect(detectTickSize(prices)).toBe(tick);
  });
});
