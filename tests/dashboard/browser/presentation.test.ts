import { describe, expect, test } from 'vitest';
import { lacksChromium } from '../../support/chromium.js';
import { BARS, modelAt } from '../../support/dashboard.js';
import { dashboardOpener } from '../../support/dashboard-page.js';

describe.skipIf(lacksChromium())('the choices of how to show a model', () => {
  const open = dashboardOpener();

  test('one chart fills its panel until Escape', async () => {
    const { page, problems, chart, button, soon } = await open(modelAt(300));
    const widthOf = async () => (await chart('Simulator').boundingBox()).width;
    const before = await widthOf();
    await button('Maximise the chart', chart('Simulator')).click();
    await chart('Right over the last 250 bars').waitFor({ state: 'detached' });
    await soon(widthOf).toBeGreaterThan(1.9 * before);
    await page.keyboard.press('Escape');
    await soon(widthOf).toBe(before);
    expect(problems).toEqual([]);
  });

  test('dates are US or European on the page and in its CSV, whichever built-in layout is chosen', async () => {
    const { page, problems, choose, tab, sees, download } = await open(modelAt(300));
    const date = new Date(BARS[299].time);
    const [us, european] = ['en-US', 'en-GB'].map((locale) =>
      date.toLocaleDateString(locale, { timeZone: 'UTC', day: '2-digit', month: '2-digit', year: 'numeric' }),
    );
    expect(us).not.toBe(european);
    await choose('Layout', 'Dates as 12/31/2020');
    await sees(`at bar 300 · ${us}`);
    await choose('Layout', 'Dates as 31/12/2020');
    await choose('Layout', 'Tutorial');
    await tab('Signals');
    for (const name of ['Performance', 'Verdict']) {
      await tab(name);
      await page.getByRole('region', { name }).getByText(`to ${european}`).first().waitFor();
      expect(await page.locator('body').innerText()).not.toMatch(/\d{4}-\d\d-\d\d/);
    }
    const csv = await download(() => choose('Export', 'Series in this layout (CSV)'));
    expect(String(csv.bytes)).toContain(`\n300,${european},`);
    expect(problems).toEqual([]);
  });

  test('each axis of the population has its own range and gridlines', async () => {
    const { problems, layout, dialog, choose, button, confirm, sees, soon, page } = await open(modelAt(300));
    const field = (axis, label) => dialog.getByRole('group', { name: axis }).getByLabel(label, { exact: true });
    const axes = async () => (await layout()).panels.population.axes;
    await choose('Plot options', 'Axes and gridlines…');
    await field('X', 'From').fill('50');
    await field('X', 'To').fill('20');
    await button('Apply', dialog).click();
    await sees(/x\.to.*must be above/);
    await field('X', 'To').fill('150');
    await field('X', 'Gridlines').fill('25');
    await field('Y', 'Deviations').fill('');
    await field('Y', 'Gridlines').fill('deviations');
    await confirm('Apply');
    const y = { gridlines: 'deviations' };
    await soon(axes).toEqual({ x: { deviations: 3, from: 50, to: 150, gridlines: 25 }, y });
    await page.getByLabel('X', { exact: true }).selectOption('position');
    await soon(axes).toEqual({ x: { deviations: 3, gridlines: 'round' }, y });
    expect(problems).toEqual([]);
  });
});
