import fc from 'fast-check';
import { expect, test } from 'vitest';
import { centredProduct, ExactSum } from '../../../src/dataseries/windows/exact-sum.js';

// Whole numbers of very different sizes, whose sum BigInt gives exactly and Number() rounds correctly.
const term = fc
  .tuple(fc.maxSafeInteger(), fc.integer({ min: 0, max: 160 }))
  .map(([digits, shift]) => digits * 2 ** shift);

function sumOf(terms) {
  const sum = new ExactSum();
  for (const value of terms) sum.add(value);
  return sum;
}

test('the value is the correctly rounded sum, whatever was added and taken out on the way', () => {
  fc.assert(
    fc.property(fc.array(term), fc.array(term), (kept, passing) => {
      const exact = kept.reduce((total, value) => total + BigInt(value), 0n);
      const sum = sumOf([...passing, ...kept, ...passing.map((value) => -value)]);
      expect(sum.value).toBe(Number(exact));
      expect(sum.remainder).toBe(Number(exact - BigInt(Number(exact))));
    }),
    { numRuns: 500 },
  );
});

test('a small part breaks a tie in rounding', () => {
  expect(sumOf([2 ** 53, 1]).value).toBe(2 ** 53);
  expect(sumOf([2 ** 53, 1, 2 ** -80]).value).toBe(2 ** 53 + 2);
});

test('variance survives a mean that is 10^10 times the spread', () => {
  const sample = [1e10 + 1, 1e10 + 2, 1e10 + 6];
  const squares = new ExactSum();
  for (const value of sample) squares.addProduct(value, value);
  expect(centredProduct(3, squares, sumOf(sample), sumOf(sample))).toBe(14);
});
