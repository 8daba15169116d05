import { describe, expect, onTestFinished, test } from 'vitest';
import { defineGene, defineSeries, Ensemble, Model } from '../../../src/index.js';
import { renderChart, renderReport } from '../../../src/node.js';
import { lacksChromium } from '../../support/chromium.js';
import { BARS, modelAt } from '../../support/dashboard.js';
import { dashboardOpener, inkOf } from '../../support/dashboard-page.js';
import { smallSettings } from '../../support/snapshots.js';

describe.skipIf(lacksChromium())('the page', () => {
  const open = dashboardOpener();

  const groupOf = (page, name) => page.locator('.dv-groupview', { has: page.getByRole('tab', { name, exact: true }) });

  test('docks, splits and maximises panels, and its layout survives a reload and suits another model', async () => {
    const { page, problems, layout, tab, button, pick, choose, field, confirm, soon, download } = await open(
      modelAt(300),
    );
    const groups = () => page.locator('.dv-groupview').count();
    await tab('Verdict');
    await button('Arrange the panel', groupOf(page, 'Verdict')).click();
    await pick('Split to the right');
    await soon(groups).toBe(6);
    await page
      .getByRole('tab', { name: 'Log', exact: true })
      .dragTo(groupOf(page, 'Series').locator('.dv-content-container'));
    await soon(async () => (await layout()).dock[0].tabs).toEqual(['series', 'log']);
    await button('Arrange the panel', groupOf(page, 'Verdict')).click();
    await pick('Rename…');
    await field('Title').fill('Truth');
    await confirm('Rename');
    await button('Maximise the panel', groupOf(page, 'Truth')).click();
    expect((await page.getByRole('region', { name: 'Truth' }).last().boundingBox()).width).toBeGreaterThan(1400);
    await page.keyboard.press('Escape');
    await choose('Panels', 'Top rules');
    await soon(() => page.getByRole('tab', { name: 'Top rules' }).count()).toBe(0);
    const saved = await download(() => choose('Layout', 'Save layout'));

    await page.reload();
    await groupOf(page, 'Truth').getByText('Beside its rivals').waitFor();

    const other = await open(modelAt(200, { seed: 8, preset: 'consensus' }));
    const [chooser] = await Promise.all([
      other.page.waitForEvent('filechooser'),
      other.choose('Layout', 'Apply layout…'),
    ]);
    await chooser.setFiles({ name: 'mine.json', mimeType: 'application/json', buffer: saved.bytes });
    await groupOf(other.page, 'Truth').getByText(other.dashboard.model.verdict().sentence).waitFor();
    expect(await other.page.getByRole('tab').allTextContents()).toEqual(await page.getByRole('tab').allTextContents());
    expect([...problems, ...other.problems]).toEqual([]);
  });

  test('works by keyboard alone', async () => {
    const model = modelAt(300);
    const { page, problems, sees, chart, text, soon, dialog } = await open(model, { bars: BARS, paused: true });
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    const tabTo = async (locator) => {
      await locator.waitFor();
      for (let presses = 0; presses < 150; presses++) {
        if (await locator.evaluate((element) => element === document.activeElement)) return;
        await press('Tab');
      }
      throw new Error(`Tab never reaches ${locator}`);
    };
    await sees('Paused at bar 300');
    await press('F4');
    await sees('Paused at bar 301');
    await tabTo(page.getByRole('switch'));
    await press('Space');
    await soon(() => model.settings.simulator.enabled).toBe(false);

    await tabTo(page.getByRole('searchbox'));
    await page.keyboard.type('security.volume');
    await press('ArrowDown', 'ArrowDown', 'Enter');
    await tabTo(dialog.getByRole('button', { name: 'Add' }));
    await press('Enter');
    await tabTo(chart('Security volume').getByRole('application'));
    await text(chart('Security volume')).toMatch(/\d/);
    await press('ArrowLeft', 'ArrowLeft');
    await text(chart('Security volume')).toContain(`volume ${BARS[299].volume.toLocaleString('en-US')}`);
    await press('+');
    await soon(() => page.getByLabel('Period').first().inputValue()).toBe('80');
    await press('Home');
    await text(chart('Price')).toContain(`Price ${BARS[79].close.toFixed(2)}`);

    await tabTo(page.getByRole('application', { name: /^Agents by/ }));
    await press('ArrowLeft', 'Enter');
    await page.locator('.rule-tree').waitFor();
    expect(await page.locator(':focus').textContent()).toMatch(/^Agent \d+/);
    await tabTo(page.getByRole('tab', { name: 'Values', exact: true }));
    await press('ArrowRight', 'Enter');
    await page.getByRole('table', { name: 'Latest signals' }).waitFor();
    await tabTo(page.getByRole('button', { name: 'Layout', exact: true }));
    await press('Enter', 'ArrowDown', 'Enter');
    await page.getByRole('tab', { name: 'Breeding' }).waitFor();
    await press('F3');
    await sees('Finished at bar 400');
    expect(problems).toEqual([]);
  });

  test('applies settings and genes, and says why it refuses one', async () => {
    const model = modelAt(100);
    const { problems, dialog, button, tab, field, confirm, text } = await open(model);
    await button('Settings').click();
    await tab('Evolution', dialog);
    await field('Mutation probability').fill('7');
    await button('Apply from the next bar').click();
    await text(dialog.getByRole('alert')).toContain('Mutation probability, under Evolution, must be at most 1');
    expect(model.settingChanges()).toEqual([]);
    await field('Mutation probability').fill('0.25');
    await tab('Genes', dialog);
    await field('IsMon').uncheck();
    await confirm('Apply from the next bar');
    expect(model.settingChanges().map(({ setting, to }) => [setting, to])).toEqual([
      ['genome.genes.IsMon', false],
      ['evolution.mutationProbability', 0.25],
    ]);
    expect(problems).toEqual([]);
  });

  test('shows market depth, a log scale and an autocorrelation, and exports what it shows', async () => {
    const model = modelAt(300);
    const { page, problems, tab, button, pick, choose, chart, confirm, sees, text, soon, download } = await open(model);
    await tab('Market depth');
    await page.getByLabel('Range', { exact: true }).selectOption('All');
    const { before, after } = model.depth();
    const panel = page.locator('.depth-panel');
    await text(panel).toContain(`Buy orders ${before.buys.limit} limit`);
    const area = async () => Object.values(await inkOf(panel.locator('canvas'))).reduce((sum, pixels) => sum + pixels);
    await soon(area).toBeGreaterThan(100);
    const plain = await area();
    await button('Cumulative').click();
    await soon(area).toBeGreaterThan(plain);
    await button('After clearing').click();
    await text(panel).toContain(`Sell orders ${after.sells.limit} limit`);

    await tab('Price and forecast');
    await button('Chart options', chart('Price')).click();
    await pick('Logarithmic scale');
    await sees('log scale');
    await choose(/^Price \d/, 'Add the autocorrelation…');
    await confirm('Add');
    await text(chart('Price')).toMatch(/autocorrelation bars 100\) 0\.\d+right/);

    const rows = String((await download(() => choose('Export', 'Series in this layout (CSV)'))).bytes)
      .trim()
      .split('\n');
    expect(rows).toHaveLength(301);
    expect(rows[300].split(',').slice(3, 5)).toEqual([String(BARS[299].close), String(model.latest.forecast)]);
    const { bytes } = await download(() => button('Save').click());
    expect(Model.restore(bytes).latest).toEqual(model.latest);
    expect(problems).toEqual([]);
  });

  test('keeps names as text, in the dashboard, the report and a chart', async () => {
    const [title, geneName, seriesName] = ['<i>a</i> & "b".csv', '<u>gene</u>', 'user.<s>series</s>'];
    const model = modelAt(
      300,
      { genome: { genes: { [geneName]: 50 } } },
      {
        genes: [defineGene({ name: geneName, returns: 'Direction', description: title, evaluate: () => 1 })],
        series: [defineSeries({ name: seriesName, description: title, compute: ({ bar }) => bar })],
      },
    );
    const slot = Array.from({ length: 60 }).findIndex((_, at) => model.agent(at).rule.includes(geneName));
    const panels = {
      chart: { type: 'charts', title, charts: [{ series: [{ name: seriesName }, { name: 'user.<s>absent</s>' }] }] },
      agent: { type: 'agent', slot },
      rules: { type: 'rules' },
      tree: { type: 'series' },
    };
    const layout = { version: 1, panels, dock: Object.keys(panels).map((id) => ({ size: 1, tabs: [id] })) };
    const { page, problems, button, tab, dialog, sees } = await open(model, { title, layout });
    const injected = () => page.locator('i:not([class]), u, s').count();
    await sees('<s>series</s> 300');
    await page.locator('.agent-panel').getByText(geneName).first().waitFor();
    await button('Settings').click();
    await tab('Genes', dialog);
    await dialog.getByText(geneName).waitFor();
    expect([await page.title(), await page.locator('h1').textContent(), await injected()]).toEqual([title, title, 0]);

    const report = await page.context().browser().newPage();
    onTestFinished(() => report.close());
    await report.setContent(renderReport(model, { title }) + renderChart(model, seriesName, { title }));
    expect(await report.locator('i, u, s').count()).toBe(0);
    expect(await report.locator('h1').textContent()).toBe(title);
    expect(await report.locator('body').textContent()).toContain(`genome.genes.${geneName}`);
    expect(problems).toEqual([]);
  });

  test('fits a phone in the dark, as does the report', async () => {
    const model = modelAt(300);
    const phone = { viewport: { width: 375, height: 700 }, colorScheme: 'dark' };
    const { page, problems, tab, sees } = await open(model, { bars: BARS, paused: true }, phone);
    const look = () =>
      page.evaluate(() => [document.documentElement.scrollWidth, getComputedStyle(document.body).backgroundColor]);
    await tab('Verdict');
    await sees('Beside its rivals');
    expect(await look()).toEqual([375, 'rgb(13, 17, 23)']);
    await page.goto('about:blank');
    await page.setContent(renderReport(model));
    expect(await look()).toEqual([375, 'rgb(13, 17, 23)']);
    expect(problems).toEqual([]);
  });

  test.each([
    ['a model with no bars', () => modelAt(0)],
    ['an ensemble', () => new Ensemble({ ...smallSettings(), runs: 2 })],
  ])('shows every panel for %s, and follows it as a script feeds it', async (_, create) => {
    const model = create();
    const { page, problems, choose, sees, tab } = await open(model);
    await choose('Panels', 'New agent panel');
    await choose('Panels', 'New population panel');
    const showAll = async () => {
      // By place, since the layout may have a population panel of its own.
      for (const one of await page.getByRole('tab').all()) await one.click({ position: { x: 8, y: 8 } });
    };
    await showAll();
    await model.run(BARS);
    await sees('Watching at bar 400');
    await showAll();
    await sees(`${(100 * model.outlook(21).volatility).toFixed(2)}%`);
    await tab('Performance');
    await sees('Return and risk');
    expect(problems).toEqual([]);
  });

  test('says when it has lost the model, and finds it again', async () => {
    const model = modelAt(100);
    const { page, sees } = await open(model);
    await sees('at bar 100');
    await page.context().setOffline(true);
    await sees('No answer from the model');
    model.step(BARS[100]);
    await page.context().setOffline(false);
    await sees('at bar 101');
    await page.getByRole('alert').filter({ hasText: 'No answer' }).waitFor({ state: 'detached' });
  });
});
