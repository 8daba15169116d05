import { expect, test } from 'vitest';
import { AnswerCache } from '../../../src/dashboard/server/answer-cache.js';

/** Answers that take so many milliseconds of a clock that only the test moves. */
function rig(costs) {
  const clock = { now: 0, spent: 0 };
  const compute = ({ type }) => {
    clock.now += costs[type];
    clock.spent += costs[type];
    return type;
  };
  const asked = Object.keys(costs).map((type) => ({ query: { type } }));
  return { clock, asked, cache: new AnswerCache(compute, () => clock.now) };
}

test('tabs that ask without pause take under a tenth of the time of a moving model', () => {
  const { clock, asked, cache } = rig({ log: 5, signals: 8, verdict: 300 });
  for (let bar = 0; clock.now < 120_000; bar++) {
    clock.now += 16;
    for (let tab = 0; tab < 5; tab++) cache.reply(asked, String(bar), false);
  }
  expect(clock.spent / clock.now).toBeGreaterThan(0.06);
  expect(clock.spent / clock.now).toBeLessThan(0.1);
});

test('every answer catches up once the model rests, and is then not sent again', () => {
  const { clock, asked, cache } = rig({ log: 5, verdict: 300 });
  cache.reply(asked, 'first', false);
  expect(cache.reply(asked, 'second', true).isBehind).toBe(true);
  clock.now += 700;
  const { replies, isBehind } = cache.reply(asked, 'second', true);
  expect(isBehind).toBe(false);
  const stamped = asked.map(({ query }, index) => ({ query, stamp: JSON.parse(replies[index]).stamp }));
  expect(cache.reply(stamped, 'second', true).replies.map(JSON.parse)).toEqual(stamped.map(({ stamp }) => ({ stamp })));
});
