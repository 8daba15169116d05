import { expect, it } from 'vitest';
import * as z from 'zod';
import { showValue, validate } from '../../src/core/validate.js';
import { Model } from '../../src/index.js';
import { refusal } from '../support/engine.js';

const schema = z.strictObject({
  size: z.int().min(2).default(10),
  group: z.strictObject({ share: z.number().max(1).default(0.5) }).prefault({}),
  period: z.union([z.literal('all'), z.strictObject({ bars: z.int().min(1) })]).optional(),
  rows: z.array(z.strictObject({ name: z.string() })).optional(),
});
const check = (input) =>
  validate(schema, input, { code: 'CONFIG_INVALID', unknownCode: 'CONFIG_UNKNOWN', noun: 'setting' });

it('fills in defaults', () => {
  expect(check({})).toEqual({ size: 10, group: { share: 0.5 } });
});

it.each([
  [{ size: 1 }, /^CONFIG_INVALID: Invalid setting "size" \(got 1\): .*2/],
  [{ size: '5' }, /^CONFIG_INVALID: Invalid setting "size" \(got "5"\): expected number/],
  [{ group: { share: Number.NaN } }, /^CONFIG_INVALID: Invalid setting "group.share" \(got NaN\)/],
  [{ period: { bars: 0 } }, /^CONFIG_INVALID: Invalid setting "period.bars" \(got 0\)/],
  [{ group: { shar: 1 } }, /^CONFIG_UNKNOWN: Unknown setting "group.shar". Did you mean "share"\?$/],
  [{ period: { bars: 1, barz: 2 } }, /^CONFIG_UNKNOWN: Unknown setting "period.barz". Did you mean "bars"\?$/],
  [{ rows: [{ nam: 'a' }] }, /^CONFIG_UNKNOWN: Unknown setting "rows.0.nam". Did you mean "name"\?$/],
  [{ group: { colour: 1 } }, /^CONFIG_UNKNOWN: Unknown setting "group.colour".$/],
  [{ size: 0, sise: 3 }, /^CONFIG_UNKNOWN: Unknown setting "sise"/],
  [null, /^CONFIG_INVALID: Invalid settings \(got null\)/],
])('names the fault in %j', (input, message) => {
  expect(refusal(() => check(input))).toMatch(message);
});

it("words its messages in English, and leaves the application's language alone", () => {
  const before = z.config().localeError;
  const { localeError } = z.config(z.locales.de());
  try {
    expect(refusal(() => new Model({ warmUpBars: 0 }))).toContain('Too small: expected number to be >=1');
    expect(z.config().localeError).toBe(localeError);
  } finally {
    z.config({ localeError: before });
  }
});

it('shows a value briefly, and so that it cannot be taken for a number', () => {
  const values = ['1', 1n, [1], {}, new Date(0), null, undefined, Symbol('s'), 'x'.repeat(99)];
  expect(values.map(showValue)).toEqual([
    '"1"',
    '1n',
    'a list',
    'an object',
    'a Date',
    'null',
    'undefined',
    'Symbol(s)',
    `"${'x'.repeat(40)}…"`,
  ]);
});
