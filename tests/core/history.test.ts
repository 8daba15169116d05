import { expect, test } from 'vitest';
import { History } from '../../src/core/history.js';

function squares(capacity, bars) {
  const history = new History(capacity);
  const column = history.column('square');
  for (let bar = 1; bar <= bars; bar++) {
    history.advance();
    column.set(bar * bar);
  }
  return history;
}

test('keeps the newest bars and gives no value outside them', () => {
  const column = squares(700, 1000).column('square');
  expect([300, 301, 1000, 1001].map((bar) => column.at(bar))).toEqual([Number.NaN, 90_601, 1e6, Number.NaN]);
});

test('a new bar does not show the value that it overwrites', () => {
  const history = squares(3, 3);
  history.advance();
  expect(history.column('square').at(4)).toBeNaN();
});

test.each([0, 5, 700, 1000])('restores %i bars', (bars) => {
  const restored = new History(700);
  restored.loadState(squares(700, bars).saveState());
  for (let bar = Math.max(1, bars - 699); bar <= bars; bar++) expect(restored.column('square').at(bar)).toBe(bar * bar);
  expect(restored.lastBar).toBe(bars);
});
