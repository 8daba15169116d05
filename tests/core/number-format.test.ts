import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decimal } from '../../src/core/number-format.js';

test.each([
  [1.005, 2, '1.01'],
  [-0.004, 2, '0.00'],
  [-0.005, 2, '-0.01'],
  [999_999.5, 0, '1,000,000'],
  [1e-300, 3, '0.000'],
  [-0, 0, '0'],
  [1234.5, 6, '1,234.500000'],
])('%d with %i decimals is %s', (value, digits, text) => {
  expect(decimal(value, digits)).toBe(text);
});

test('a decimal is written as Intl writes it in American English', () => {
  const formats = Array.from(
    { length: 16 },
    (_, digits) =>
      new Intl.NumberFormat('en-US', {
        minimumFractionDigits: digits,
        maximumFractionDigits: digits,
        signDisplay: 'negative',
      }),
  );
  const short = fc.tuple(fc.integer(), fc.integer({ min: -14, max: 2 })).map(([units, power]) => +`${units}e${power}`);
  const values = fc.oneof(short, fc.double({ min: -9e11, max: 9e11, noNaN: true }));
  fc.assert(
    fc.property(values, fc.nat(15), (value, digits) => decimal(value, digits) === formats[digits].format(value)),
    { seed: 1, numRuns: 5000 },
  );
});
