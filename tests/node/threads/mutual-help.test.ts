import { expect, it } from 'vitest';
import { MutualHelp } from '../../../src/node/threads/mutual-help.js';
import { dailyBars } from '../../support/bars.js';
import { smallModel } from '../../support/engine.js';
import { areSameBytes } from '../../support/snapshots.js';

it.each([0, 1])('leaves the same bits when the other side does every task that side %i posts', (side) => {
  const first = new MutualHelp();
  const sides = [first, new MutualHelp(first.buffer)];
  const [busy, idle] = [sides[side], sides[1 - side]];
  const [alone, helped] = [0, 1].map(() => smallModel({ preset: 'trader', population: { size: 256 } }));
  const bars = dailyBars(620, { momentum: 0.3 });
  for (const bar of bars.slice(0, 30)) helped.step(bar);
  idle.meet(5, busy.offer(5, helped.engine));
  const { runner } = helped.engine.started.evolution.regression.votes.regression.record.sums;
  const { begin } = runner;
  let done = 0;
  runner.begin = (tasks) => {
    begin(tasks);
    while (idle.help()) done++;
  };
  for (const bar of bars.slice(30)) helped.step(bar);
  for (const bar of bars) alone.step(bar);
  expect(done).toBeGreaterThan(100);
  expect(areSameBytes(alone.snapshot(), helped.snapshot())).toBe(true);
});
