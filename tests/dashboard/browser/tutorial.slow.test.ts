import { expect, onTestFinished, test } from 'vitest';
import { Model } from '../../../src/index.js';
import { loadModel, readQuotes } from '../../../src/node.js';
import { lacksChromium, launchChromium, openPage } from '../../support/chromium.js';
import { commandFolder, eventually } from '../../support/command.js';
import { inkOf, userOf } from '../../support/dashboard-page.js';

const percent = (value) => `${(100 * value).toFixed(1)}%`;

async function viewDemo(flags) {
  const folder = commandFolder();
  folder.run('demo --write-quotes demo.csv');
  const view = folder.start(`view demo.csv --layout tutorial --seed 1 ${flags}`);
  await eventually(() => expect(view.stdout).toMatch(/\n$/));
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const { page, problems } = await openPage(browser, view.stdout.trim());
  const { bars } = await readQuotes(folder.path('demo.csv'));
  const value = (name) => page.getByRole('row', { name }).getByRole('cell');
  return { folder, page, problems, bars, value, search: page.getByRole('searchbox') };
}

// The tour of docs/dashboard.md, in its order, with fewer agents under classic.
test.skipIf(lacksChromium())("the tour's steps under classic can be followed", { timeout: 400_000 }, async () => {
  const { folder, page, problems, bars, value, search } = await viewDemo('--paused --save demo.model');
  const { tab, button, chart, field, dialog, choose, confirm, runTo, sees, text, soon } = userOf(page);

  // The same model, with no dashboard on it, tells what the page must show.
  const twin = new Model({ seed: 1, population: { size: 150 }, simulator: { spread: 0.0002, startBar: 1000 } });
  const twinTo = (bar) => twin.run(bars.slice(twin.barCount, bar));

  // Set up the model
  await button('Settings').click();
  await tab('Population', dialog);
  expect(await field('Size').inputValue()).toBe('2000');
  await field('Size').fill('150');
  await tab('Genes', dialog);
  await button('Test the selection').click();
  await sees('unique / duplicate');
  await tab('Simulator', dialog);
  await field('Spread').fill('');
  await field('Spread').pressSequentially('0.02%');
  await field('Start bar').fill('1000');
  await confirm('Replace with a new model');
  await sees('150 agents');

  // Take the first steps
  await button('Step').click();
  await sees('Paused at bar 100 ');
  await page.keyboard.press('F4');
  await sees('Paused at bar 101 ');
  await twinTo(101);
  await text(value('Forecast price')).toBe(twin.latest.forecast.toFixed(2));
  await soon(async () => (await inkOf(chart('Population wealth distribution').locator('canvas'))).blue).toBeGreaterThan(
    500,
  );
  await tab('Signals');
  await text(page.getByRole('table', { name: 'Latest signals' })).toMatch(/Long|Short/);
  await tab('Values');
  await button('Save').click();
  await sees('Saved to demo.model');
  expect((await loadModel(folder.path('demo.model'))).latest).toEqual(twin.latest);

  // Let it run, and look back
  await runTo(400);
  await twinTo(400);
  await page.getByLabel('Period').selectOption('250 bars');
  const prices = chart('Market price').getByRole('application');
  const readout = chart('Market price').locator('output');
  await soon(async () => {
    await prices.hover({ position: { x: 1, y: 40 } });
    return readout.textContent();
  }).toMatch(/bar 15[12]$/);
  const pointed = Number(/bar (\d+)/.exec(await readout.textContent())[1]);
  await text(chart('Price')).toContain(`Price ${bars[pointed - 1].close.toFixed(2)}`);
  const box = await prices.boundingBox();
  await page.mouse.down();
  await page.mouse.move(box.x + box.width / 3, box.y + 40, { steps: 3 });
  await page.mouse.up();
  await page.mouse.wheel(0, -100);
  await soon(() => page.getByLabel('Period').inputValue()).toBe('200');
  await button('To the newest bar', chart('Market trades')).click();
  await page.mouse.move(0, 0);
  await text(chart('Price')).toContain(`Price ${bars[399].close.toFixed(2)}`);

  // Meet the agents
  await tab('Population');
  await choose('Plot options', 'Regression');
  await sees('R²');
  await page.getByLabel('Colour').selectOption('Position');
  const cloud = page.locator('.population-panel canvas');
  await soon(async () => Math.min(...Object.values(await inkOf(cloud)))).toBeGreaterThan(0);
  await page.getByLabel('X', { exact: true }).selectOption('Trade duration');
  await choose('Plot options', 'Density');
  await choose('Plot options', 'Density');
  const plot = page.getByRole('application', { name: 'Agents by Trade duration and Wealth' });
  await plot.press('ArrowDown');
  const richest = Array.from({ length: 150 }, (_, slot) => twin.agent(slot))
    .filter(({ transactions }) => transactions > 0)
    .sort((one, other) => other.wealth - one.wealth)[0];
  await text(plot).toContain(`Agent ${richest.slot} `);
  const ring = await plot.locator('.ring').boundingBox();
  await page.mouse.click(ring.x + ring.width / 2, ring.y + ring.height / 2);
  await page.getByRole('tab', { name: `Agent ${richest.slot}`, exact: true }).waitFor();
  await text(page.locator('.rule-tree > .gene')).toBe(richest.tree.gene);
  await page.getByLabel('Slot').fill('7');
  await button('Rule as text').click();
  await soon(async () => (await page.locator('.rule code').textContent()).replace(/\s+/g, ' ')).toBe(
    twin.agent(7).rule,
  );

  await tab('Agents');
  await search.fill('agent position');
  await button('Agent: Position').click();
  await field('Slot').fill('1');
  await confirm('Add');
  await search.fill('agent wealth');
  await button('Agent: Wealth').dragTo(chart('Agent wealth (slot 0)'));
  await field('Slot').fill('2');
  await confirm('Add');
  await runTo(700);
  await twinTo(700);
  const wealth = Math.round(twin.agent(2).wealth).toLocaleString('en-US');
  await page.mouse.move(0, 0);
  await text(chart('Agent wealth (slot 0)')).toContain(`Agent wealth (slot 2) ${wealth}`);
  await chart('Agent position (slot 1)').waitFor();
  await tab('Breeding');
  await text(chart('Population creations')).toContain(`creations ${twin.value('population.creations')}`);

  expect(problems).toEqual([]);
});

test.skipIf(lacksChromium())("the tour's results under trader show skill", { timeout: 400_000 }, async () => {
  const { page, problems, bars, value, search } = await viewDemo('--preset trader');
  const { tab, button, chart, field, choose, pick, confirm, sees, text, soon, download } = userOf(page);

  // Has it been right?
  const trader = new Model({ preset: 'trader', seed: 1 });
  await trader.run(bars);
  await sees('Finished at bar 3,000');
  await tab('Advice');
  await tab('Forecasts');
  await soon(async () =>
    Math.min(...Object.values(await inkOf(chart('Security price').locator('canvas')))),
  ).toBeGreaterThan(50);
  await page.getByLabel('Period').selectOption('All bars');
  await choose(/^Forecast accuracy \(100 bars\)/, 'Parameters…');
  await field('Bars').first().fill('500');
  await confirm('Apply');
  await search.fill('accuracy');
  await button('Forecast: Accuracy').click();
  await field('Show in').selectOption('Values');
  await confirm('Add');
  await text(value('Forecast accuracy')).toBe(percent(trader.value('forecast.accuracy')));
  await page.mouse.move(0, 0);
  await text(chart('Forecast accuracy (500 bars)')).toContain(
    percent(trader.value('forecast.accuracy', { period: { bars: 500 } })),
  );

  // Would it have paid?
  await button(/^Simulator position/).click();
  await pick('Add a moving average…');
  await field('Moving average').fill('250');
  await confirm('Add');
  await text(chart('Simulator position')).toMatch(/Simulator position \(MA 250\) −?\d/);
  await tab('Performance');
  await text(value('Max drawdown').first()).toBe(percent(trader.value('simulator.maxDrawdown')));
  await button('Calculation…').click();
  await field('Interval').selectOption('quarter');
  await confirm('Apply');
  await sees('Return by quarter');
  await tab('Verdict');
  expect(trader.verdict().finding).toBe('skill');
  await sees(trader.verdict().sentence);

  // Keep the results
  const report = await download(() => choose('Export', 'Report (HTML)'));
  expect(report.name).toBe('demo-report.html');
  expect(String(report.bytes)).toContain('Equity beside the rivals');
  const layout = await download(() => choose('Layout', 'Save layout'));
  expect(JSON.parse(layout.bytes).panels.forecasts.charts[2].series[0].params.period).toEqual({ bars: 500 });
  await choose('Layout', 'Overview');
  await sees('Has it paid?');

  expect(problems).toEqual([]);
});
