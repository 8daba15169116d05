import { describe, expect, it } from 'vitest';
import { isMissing, parseNumber } from '../../../src/quotes/cells/number.js';

describe('parseNumber', () => {
  it.each([
    ['.5', 'point', 0.5],
    ['1.2M', 'point', 1_200_000],
    ['65.59K', 'point', 65_590],
    ['1,5 Mrd.', 'comma', 1_500_000_000],
    ['($1,234.50)', 'point', -1234.5],
    ['-$3', 'point', -3],
    ['−1 234,5 zł', 'comma', -1234.5],
    ['12-', 'point', -12],
    ['R$ 1.234', 'comma', 1234],
    ['₹12,34,567.8', 'point', 1_234_567.8],
    ['1,5E-05', 'comma', 0.000015],
    ['１２.５', 'point', 12.5],
    ['4.25%', 'point', 4.25],
  ])('reads %s', (cell, mark, value) => {
    expect(parseNumber(cell, mark)).toBe(value);
  });

  it.each(['', '1,23', '0,123', '1.2.3', '0x10', '1e999', "110'16", '110-16', '10 1/2', '--1', '(1', '12abc', '2²'])(
    'refuses %j',
    (cell) => {
      expect(parseNumber(cell, 'point')).toBeNaN();
    },
  );
});

it('knows the ways to write no value', () => {
  expect(
    ['', '.', '-', 'null', 'NaN', 'N/A', 'Infinity', '#DIV/0!', 'Err:502'].filter((cell) => !isMissing(cell)),
  ).toEqual([]);
  expect(['0', 'ca. 5'].filter(isMissing)).toEqual([]);
});
