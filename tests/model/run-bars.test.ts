import { expect, it, onTestFinished, vi } from 'vitest';
import { dailyBars } from '../support/bars.js';
import { smallModel } from '../support/engine.js';
import { stepAll } from '../support/snapshots.js';

const bars = dailyBars(60);
const expected = stepAll(smallModel(), bars).at(-1);

function* listed() {
  yield* bars;
}
async function* streamed() {
  yield* bars;
}
const SOURCES = { iterator: listed, 'async iterator': streamed };

/** Every look at the clock finds it 5 ms later. */
function hurryTheClock() {
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => {
    now += 5;
    return now;
  });
  onTestFinished(() => clock.mockRestore());
}

it('reports rising progress, last of all for the whole', async () => {
  hurryTheClock();
  const reports = [];
  expect(await smallModel().run(bars, { onProgress: (progress) => reports.push(progress) })).toEqual(expected);
  const done = reports.map((progress) => progress.done);
  expect(done.length).toBeGreaterThan(5);
  expect(done).toEqual(done.toSorted((a, b) => a - b));
  expect(reports.at(-1)).toEqual({ done: 60, total: 60 });
});

it.each(Object.keys(SOURCES))('lets the event loop turn on an %s, so that a callback can abort it', async (kind) => {
  hurryTheClock();
  const model = smallModel();
  const controller = new AbortController();
  setImmediate(() => controller.abort('enough'));
  await expect(model.run(SOURCES[kind](), { signal: controller.signal })).rejects.toBe('enough');
  expect(model.barCount).toBeGreaterThan(0);
  expect(model.barCount).toBeLessThan(10);
  expect(await model.run(bars.slice(model.barCount))).toEqual(expected);
});

it.each(Object.keys(SOURCES))('stops right after the bar of an %s at which it was aborted', async (kind) => {
  const model = smallModel();
  const controller = new AbortController();
  model.subscribe('security.price', () => model.barCount === 30 && controller.abort());
  await expect(model.run(SOURCES[kind](), { signal: controller.signal })).rejects.toMatchObject({ name: 'AbortError' });
  expect(model.barCount).toBe(30);
});

it('takes no bar when it was aborted beforehand', async () => {
  const model = smallModel();
  await expect(model.run(bars, { signal: AbortSignal.abort('no') })).rejects.toBe('no');
  expect(model.barCount).toBe(0);
});

it('can be aborted while a feed is silent', async () => {
  const model = smallModel();
  const controller = new AbortController();
  async function* silent() {
    yield bars[0];
    setImmediate(() => controller.abort('closing'));
    await new Promise(() => {});
  }
  await expect(model.run(silent(), { signal: controller.signal })).rejects.toBe('closing');
  expect(model.barCount).toBe(1);
});

it('stops at a bad bar, keeping the bars before it', async () => {
  const model = smallModel();
  await expect(model.run(bars.with(40, bars[0]))).rejects.toMatchObject({ code: 'QUOTE_TIME_BACKWARDS' });
  expect(await model.run(bars.slice(40))).toEqual(expected);
});

it('takes no bars at all', async () => {
  expect(await smallModel().run([])).toMatchObject({ forecast: undefined, position: 'cash' });
});

it.each([
  ['spy.csv', {}, /^QUOTE_/],
  [{ bars }, {}, /^QUOTE_/],
  [undefined, {}, /^QUOTE_/],
  [bars, { signal: new AbortController() }, /^USAGE_INVALID_OPTION/],
  [bars, { onprogress() {} }, /^USAGE_INVALID_OPTION/],
])('refuses what is not bars, and bad options: %#', async (input, options, code) => {
  const model = smallModel();
  await expect(model.run(input, options)).rejects.toMatchObject({ code: expect.stringMatching(code) });
  expect(model.barCount).toBe(0);
});
