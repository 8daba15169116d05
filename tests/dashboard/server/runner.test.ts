import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Runner } from '../../../src/dashboard/server/runner.js';
import { BARS, modelAt } from '../../support/dashboard.js';

test('a run waits for work that needs the model to stand still, and then goes on to its bar', async () => {
  const model = modelAt(0);
  const runner = new Runner(model, BARS);
  runner.run(50);
  expect(await runner.waitFor(sleep(30).then(() => model.barCount))).toBe(0);
  await expect.poll(() => [runner.state, model.barCount], { timeout: 30_000 }).toEqual(['paused', 50]);
});
