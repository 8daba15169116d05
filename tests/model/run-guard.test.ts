import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { Ensemble, Model, Portfolio } from '../../src/index.js';
import { dailyBars } from '../support/bars.js';
import { areSameBytes, smallSettings, stepAll, thrownCode } from '../support/snapshots.js';

const bars = dailyBars(60);
const BUSY = { code: 'MODEL_BUSY' };

/** Slow enough for a run to let the event loop turn after every tenth bar. */
function* slowly(some) {
  for (const [index, bar] of some.entries()) {
    if (index % 10 === 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    yield bar;
  }
}

async function* flowing(some) {
  yield* slowly(some);
}

function expectAsStepped(model, count) {
  const twin = new model.constructor(smallSettings());
  stepAll(twin, bars.slice(0, count));
  expect(areSameBytes(model.snapshot(), twin.snapshot())).toBe(true);
}

describe('a run that is working through bars', () => {
  it.each([
    [Model, slowly],
    [Model, flowing],
    [Ensemble, slowly],
  ])('refuses other bars until it has ended (%#)', async (Kind, feed) => {
    const model = new Kind(smallSettings());
    const running = model.run(feed(bars.slice(0, 40)));
    await expect(model.run(bars.slice(40))).rejects.toMatchObject(BUSY);
    await sleep(1);
    expect(model.barCount).toBeLessThan(40);
    expect(thrownCode(() => model.step(bars[40]))).toBe('MODEL_BUSY');
    await running;
    await model.run(bars.slice(40));
    expectAsStepped(model, 60);
  });

  it('does so for a portfolio', async () => {
    const portfolio = new Portfolio(['A', 'B'], { seed: 1, population: { size: 40 } });
    const steps = bars.map((bar) => ({ A: bar, B: bar }));
    const running = portfolio.run(slowly(steps.slice(0, 40)));
    expect(thrownCode(() => portfolio.step(steps[40]))).toBe('MODEL_BUSY');
    await expect(portfolio.run(steps.slice(40))).rejects.toMatchObject(BUSY);
    await running;
    expect(portfolio.barCount).toBe(40);
  });

  it('makes way as soon as it is aborted, or has failed', async () => {
    const model = new Model(smallSettings());
    const stop = new AbortController();
    const first = model.run(slowly(bars), { signal: stop.signal }).catch(() => 'aborted');
    stop.abort();
    const second = model.run(slowly([...bars.slice(model.barCount, 50), bars[0]]));
    await expect(second).rejects.toMatchObject({ code: 'QUOTE_TIME_BACKWARDS' });
    model.step(bars[50]);
    expect(await first).toBe('aborted');
    expectAsStepped(model, 51);
  });
});

it('a run that waits for a live feed lets other bars in, and holds its next until they are taken', async () => {
  const model = new Model(smallSettings());
  let send: (bar: unknown) => void;
  const next = new Promise((resolve) => {
    send = resolve;
  });
  async function* live() {
    yield await next;
  }
  const waiting = model.run(live());
  await sleep(10);
  await sleep(1);
  model.step(bars[0]);
  const backfill = model.run(slowly(bars.slice(1, 40)));
  send(bars[40]);
  await Promise.all([waiting, backfill]);
  expectAsStepped(model, 41);
});
