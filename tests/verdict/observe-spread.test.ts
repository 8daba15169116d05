import { describe, expect, test } from 'vitest';
import { observeSpread } from '../../src/verdict/observe-spread.js';
import { BAR_FORMS, bouncingBars, pricesOf } from '../support/bouncing-bars.js';

const observe = (bars) => observeSpread(pricesOf(bars), 1, bars.length);

describe.each(Object.entries(BAR_FORMS))('bars %s', (name, form) => {
  test('show a spread of 2%', () => {
    const { spread, least } = observe(form(bouncingBars(1500, { spread: 0.02 })));
    expect(spread).toBeGreaterThan(0.018);
    expect(spread).toBeLessThan(0.022);
    expect(least).toBeLessThanOrEqual(spread);
  });

  test('of a true reversal show none, unless there are only closes to go by', () => {
    const { source } = observe(form(bouncingBars(1500, { reversal: 0.3 })));
    expect(source).toBe(name === 'as closes alone' ? 'closes' : 'tick');
  });
});

test('a bounce in the closes alone shows against opens at the true price', () => {
  const bars = bouncingBars(1500, { spread: 0.01, overnight: 0 });
  const mids = bars.map(({ bid, ask }) => (bid + ask) / 2);
  const observed = observe(bars.map(({ close }, index) => ({ open: mids[index - 1] ?? close, close })));
  expect(observed).toMatchObject({ source: 'bounce', spread: expect.closeTo(0.01, 2) });
});

test('bars that a security lacks are passed over', () => {
  const bars = BAR_FORMS['with opens, highs and lows'](bouncingBars(500, { spread: 0.02 }));
  expect(observe(bars.flatMap((bar, index) => (index % 3 ? [bar] : [{}, bar])))).toEqual(observe(bars));
  expect(observe(bars.slice(0, 10))).toBeUndefined();
});
