import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Model } from '../../../src/index.js';
import { loadModel, serveDashboard } from '../../../src/node.js';
import { eventually } from '../../support/command.js';
import { BARS, modelAt, served } from '../../support/dashboard.js';
import { scratchFolder } from '../../support/scratch-folder.js';

const chartOf = (series, more = {}) => ({ type: 'chart', series, bars: null, toBar: null, points: 2000, ...more });

describe('running', () => {
  test('steps, runs to a bar and finishes with the forecasts of a model that nobody watched', async () => {
    const model = modelAt(0);
    const { command, status } = await served(model, { bars: BARS, paused: true, layout: 'tutorial' });
    const reaches = (expected) => eventually(async () => expect(await status()).toMatchObject(expected));
    await command({ type: 'step' });
    await reaches({ state: 'paused', lastBar: 20, finalBar: 400 });
    await command({ type: 'step' });
    await reaches({ state: 'paused', lastBar: 21 });
    await command({ type: 'run', untilBar: 200 });
    await reaches({ state: 'paused', lastBar: 200 });
    await command({ type: 'run' });
    await reaches({ state: 'finished', lastBar: 400 });
    expect(model.history('forecast.price')).toEqual(modelAt(400).history('forecast.price'));
  });

  test('a limit on speed holds the run back until it is lifted', async () => {
    const model = modelAt(100);
    const { command } = await served(model, { bars: BARS, paused: true });
    await command({ type: 'speed', speed: 0.1 });
    await command({ type: 'run' });
    await eventually(() => expect(model.barCount).toBeGreaterThan(100));
    expect(model.barCount).toBeLessThan(110);
    await command({ type: 'speed', speed: null });
    await eventually(() => expect(model.barCount).toBe(400));
  });

  test('passes over the bars of a source that the model has had', async () => {
    const model = modelAt(150);
    async function* source() {
      yield* BARS;
    }
    const { status } = await served(model, { bars: source() });
    await eventually(async () => expect((await status()).state).toBe('finished'));
    expect(model.latest).toEqual(modelAt(400).latest);
  });

  test('a refused bar stops the run, and is tried again after a change of settings', async () => {
    const bars = BARS.with(60, { time: BARS[60].time, close: 0 });
    const { command, status } = await served(modelAt(0), { bars });
    await eventually(async () => expect(await status()).toMatchObject({ lastBar: 60, failure: expect.any(String) }));
    await command({ type: 'configure', changes: { skipNonPositive: true } });
    await command({ type: 'run' });
    await eventually(async () => expect(await status()).toMatchObject({ state: 'finished', lastBar: 399 }));
  });

  test('makes a new model and saves only if it was told how', async () => {
    const bare = await served(modelAt(50));
    expect(await bare.command({ type: 'run' })).toBe('DASHBOARD_NO_BARS');
    expect(await bare.command({ type: 'save' })).toBe('DASHBOARD_NO_FILE');
    expect(await bare.command({ type: 'create', settings: {}, paused: true })).toBe('DASHBOARD_CANNOT_CREATE');

    const savePath = join(scratchFolder(), 'a.model');
    const options = { bars: BARS, paused: true, savePath, createModel: (settings) => new Model(settings) };
    const { command, dashboard } = await served(modelAt(50), options);
    expect(await command({ type: 'create', settings: { seed: 'x' }, paused: true })).toBe('CONFIG_INVALID');
    expect(dashboard.model.barCount).toBe(50);
    await command({ type: 'create', settings: { seed: 9, population: { size: 20 } }, paused: true });
    await command({ type: 'save' });
    expect(await loadModel(savePath)).toMatchObject({ seed: 9, barCount: 0 });
  });

  test('the verdict allows for the trials that it was told of, and for each judged model that the page replaced', async () => {
    const options = { bars: BARS, paused: true, trials: 7, createModel: (settings) => new Model(settings) };
    const { command, ask, post } = await served(modelAt(300), options);
    expect((await ask({ type: 'verdict' })).trials).toBe(7);
    expect(await (await post('download', { type: 'report' })).text()).toContain('given 7 trials');
    for (const seed of [1, 2]) await command({ type: 'create', settings: { seed }, paused: true });
    expect((await ask({ type: 'verdict' })).trials).toBe(8);
  });

  test('bad arguments and a port in use get coded errors', async () => {
    const codeOf = (...args) => serveDashboard(...args).catch((error) => error.code);
    const { url } = await served(modelAt(0));
    expect(await codeOf({})).toBe('DASHBOARD_INVALID_MODEL');
    expect(await codeOf(modelAt(0), { host: 'all' })).toBe('DASHBOARD_INVALID_OPTION');
    expect(await codeOf(modelAt(0), { layout: { version: 2 } })).toBe('DASHBOARD_INVALID_LAYOUT');
    expect(await codeOf(modelAt(0), { port: Number(new URL(url).port) })).toBe('DASHBOARD_PORT_UNAVAILABLE');
  });
});

describe('charts', () => {
  test('draw a forecast at the bar that it is for, and prices as the bars had them', async () => {
    const model = modelAt(100);
    const { ask } = await served(model);
    const { bars, traces } = await ask(
      chartOf([{ name: 'security.price', style: 'ohlc' }, { name: 'forecast.price' }], { bars: 3 }),
    );
    const shown = (field) => [...BARS.slice(97, 100).map((bar) => bar[field]), null];
    expect(bars).toEqual([98, 99, 100, 101]);
    expect(traces[0]).toMatchObject({
      values: shown('close'),
      opens: shown('open'),
      highs: shown('high'),
      lows: shown('low'),
    });
    expect(traces[1].values).toEqual([97, 98, 99, 100].map((bar) => modelAt(bar).latest.forecast));
  });

  test('keep the extremes of points that stand for several bars', async () => {
    const { ask } = await served(modelAt(400));
    const { traces } = await ask(chartOf([{ name: 'security.price' }], { points: 4 }));
    const quarters = [0, 100, 200, 300].map((from) => BARS.slice(from, from + 100).map(({ close }) => close));
    expect(traces[0].highs).toEqual([...quarters.map((closes) => Math.max(...closes)), null]);
    expect(traces[0].lows).toEqual([...quarters.map((closes) => Math.min(...closes)), null]);
  });

  test('stay right as the model moves on and its history wraps', async () => {
    const model = modelAt(0, { historyBars: 300 });
    const { ask } = await served(model);
    for (const [upTo, bars] of [
      [50, 10],
      [120, 100],
      [290, null],
      [400, null],
      [400, 40],
    ]) {
      await model.run(BARS.slice(model.barCount, upTo));
      const closes = BARS.slice(Math.max(0, upTo - (bars ?? 300)), upTo).map(({ close }) => close);
      await eventually(async () => {
        expect((await ask(chartOf([{ name: 'security.price' }], { bars }))).traces[0].values).toEqual([
          ...closes,
          null,
        ]);
      });
    }
  });

  test('record what a layout charts with no tab open, and name what this model lacks', async () => {
    const series = [{ name: 'agent.wealth', params: { slot: 3 } }, { name: 'user.absent' }];
    const layout = {
      version: 1,
      panels: { a: { type: 'charts', charts: [{ series }] } },
      dock: [{ size: 1, tabs: ['a'] }],
    };
    const model = modelAt(50);
    const { ask } = await served(model, { layout });
    const wealth = BARS.slice(50, 60).map((bar) => model.step(bar) && model.agent(3).wealth);
    const { traces } = await ask(chartOf(series, { bars: 10 }));
    expect(traces[0].values).toEqual([...wealth, null]);
    expect(traces[1].problem).toContain('user.absent');
  });
});
