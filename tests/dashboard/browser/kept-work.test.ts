import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Model } from '../../../src/index.js';
import { loadModel, saveModel } from '../../../src/node.js';
import { lacksChromium } from '../../support/chromium.js';
import { BARS, modelAt } from '../../support/dashboard.js';
import { dashboardOpener } from '../../support/dashboard-page.js';
import { scratchFolder } from '../../support/scratch-folder.js';

describe.skipIf(lacksChromium())('no work is lost unasked', () => {
  const open = dashboardOpener();
  const replaceable = { bars: BARS, paused: true, createModel: (settings) => new Model(settings) };

  test.each([
    ['another seed', () => modelAt(300, { seed: 8 })],
    ['the same seed, further on', () => modelAt(300)],
    ['other costs', () => modelAt(100, { simulator: { startBar: 40, spread: 0.01 } })],
  ])('Save asks before it replaces a model of %s', async (_, held) => {
    const savePath = join(scratchFolder(), 'kept.model');
    await saveModel(held(), savePath);
    const before = readFileSync(savePath);
    const { problems, button, question, text, sees } = await open(modelAt(200), { savePath });
    await button('Save').click();
    await text(question).toContain(`kept.model holds another model: preset classic, seed ${held().seed}`);
    await button('Cancel', question).click();
    expect(readFileSync(savePath).equals(before)).toBe(true);
    await button('Save').click();
    await button('Save over it', question).click();
    await sees('Saved to kept.model');
    expect((await loadModel(savePath)).barCount).toBe(200);
    expect(problems).toEqual([]);
  });

  test("Save goes on from an earlier bar of the same model unasked, with the tab's own layout", async () => {
    const savePath = join(scratchFolder(), 'kept.model');
    await saveModel(modelAt(100), savePath);
    const { problems, button, choose, tab, sees, anotherTab, soon, layout } = await open(modelAt(200), { savePath });
    await choose('Layout', 'Tutorial');
    await tab('Breeding');
    const other = await anotherTab();
    await other.choose('Layout', 'Overview');
    await soon(layout).not.toHaveProperty('panels.breeding');
    await button('Save').click();
    await sees('Saved to kept.model');
    const { barCount, fileNotes } = await loadModel(savePath);
    expect([barCount, 'breeding' in JSON.parse(fileNotes.layout).panels]).toEqual([200, true]);
    expect(problems).toEqual([]);
  });

  test('a layout that was replaced comes back, with what its charts recorded meanwhile', async () => {
    const model = modelAt(200);
    const panels = { own: { type: 'charts', title: 'My own', charts: [{ series: [{ name: 'agent.cash' }] }] } };
    const layout = { version: 1, panels, dock: [{ size: 1, tabs: ['own'] }] };
    const { problems, button, choose, sees, runTo } = await open(model, { layout, bars: BARS, paused: true });
    await choose('Layout', 'Tutorial');
    await button('Undo').click();
    await sees('My own');
    await choose('Layout', 'Overview');
    await runTo(210);
    await choose('Layout', 'Back to the layout before');
    await sees('My own');
    expect(
      model
        .history('agent.cash')
        .slice(-10)
        .map(({ bar }) => bar),
    ).toEqual(BARS.slice(0, 10).map((_, at) => 201 + at));
    expect(problems).toEqual([]);
  });

  test('a new model asks first, and can save the former', async () => {
    const [model, savePath] = [modelAt(200), join(scratchFolder(), 'kept.model')];
    const { problems, dashboard, button, dialog, question, confirm } = await open(model, { ...replaceable, savePath });
    await button('Settings').click();
    await button('Replace with a new model', dialog).click();
    await button('Cancel', question).click();
    expect([dashboard.model === model, await dialog.isVisible()]).toEqual([true, true]);
    await confirm('Replace with a new model', 'Save it first');
    expect([(await loadModel(savePath)).barCount, dashboard.model.barCount]).toEqual([200, 0]);
    expect(problems).toEqual([]);
  });

  test('an investor is made from the form, with its first agents and an account of its own', async () => {
    const { problems, dashboard, button, tab, dialog, field, confirm, sees } = await open(modelAt(0), replaceable);
    await button('Settings').click();
    await field('Preset').selectOption('investor');
    await sees('population.size = 60');
    await tab('Sizing', dialog);
    await field('Neutral').fill('60%');
    await field('Rebalance').selectOption('month');
    await tab('Simulator', dialog);
    await field('Cash rate').fill('3%');
    await confirm('Replace with a new model');
    expect(dashboard.model.settings).toMatchObject({
      genome: { priors: new Model({ preset: 'investor' }).settings.genome.priors },
      sizing: { policy: 'investor', neutral: 0.6, rebalance: 'month' },
      simulator: { cashRate: 0.03 },
    });
    expect(problems).toEqual([]);
  });

  test('another preset keeps what was set on other tabs', async () => {
    const { problems, dashboard, button, tab, dialog, field, confirm, sees } = await open(modelAt(0), replaceable);
    await button('Settings').click();
    await tab('Simulator', dialog);
    await field('Spread').fill('0.004');
    await tab('General', dialog);
    await field('Preset').selectOption('trader');
    await sees('simulator.spread = 0.004');
    await confirm('Replace with a new model');
    expect(dashboard.model.settings).toMatchObject({
      ...{ preset: 'trader', seed: 7, population: { size: 60 } },
      ...{ simulator: { spread: 0.004 }, sizing: { enabled: true }, market: { enabled: false } },
    });
    expect(problems).toEqual([]);
  });
});
