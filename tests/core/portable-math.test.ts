import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exp, log, pow } from '../../src/core/portable-math.js';

function expectWithinRounding(actual, expected) {
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(1e-15 * Math.abs(expected));
}

test('log agrees with the platform over the whole range of doubles', () => {
  const positive = fc.oneof(
    fc.double({ min: Number.MIN_VALUE, max: Number.MAX_VALUE, noNaN: true }),
    fc.double({ min: 0.5, max: 2, noNaN: true }),
  );
  fc.assert(
    fc.property(positive, (x) => expectWithinRounding(log(x), Math.log(x))),
    { numRuns: 2000 },
  );
});

test('exp agrees with the platform', () => {
  const thousandths = fc.integer({ min: -700_000, max: 700_000 });
  fc.assert(
    fc.property(thousandths, (n) => expectWithinRounding(exp(n / 1000), Math.exp(n / 1000))),
    { numRuns: 2000 },
  );
});

test('the edges follow IEEE 754', () => {
  expect([log(0), log(-1), log(1), log(Infinity)]).toEqual([-Infinity, Number.NaN, 0, Infinity]);
  expect([exp(0), exp(800), exp(-800), exp(Number.NaN)]).toEqual([1, Infinity, 0, Number.NaN]);
  expect([pow(0, 2), pow(0, 0)]).toEqual([0, 1]);
  expect(pow(2, 10)).toBeCloseTo(1024, 10);
});
