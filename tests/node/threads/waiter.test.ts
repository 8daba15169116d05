import { afterEach, expect, it, vi } from 'vitest';
import { Waiter } from '../../../src/node/threads/waiter.js';
import { times } from '../../support/engine.js';

afterEach(() => vi.restoreAllMocks());

/** By wait: whether it looked before it slept, on a clock that gains a millisecond at each reading. */
function looks(waiter, count, value) {
  let clock = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => clock++);
  const words = new Int32Array(new SharedArrayBuffer(4));
  return times(count, () => {
    const before = clock;
    waiter.wait(words, 0, value, 0);
    return Number(clock > before);
  }).join('');
}

it('looks ever more seldom while that fails, and at every wait once it works again', () => {
  const waiter = new Waiter();
  expect(looks(waiter, 16, 0)).toBe('1101000100000001');
  expect(looks(waiter, 20, 1)).toBe(`${'0'.repeat(15)}11111`);
});
