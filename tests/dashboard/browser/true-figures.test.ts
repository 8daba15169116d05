import { describe, expect, test } from 'vitest';
import { Model } from '../../../src/index.js';
import { dailyBars } from '../../support/bars.js';
import { batchFolder, until } from '../../support/batch-rig.js';
import { lacksChromium } from '../../support/chromium.js';
import { BARS, modelAt } from '../../support/dashboard.js';
import { dashboardOpener } from '../../support/dashboard-page.js';
import { smallSettings } from '../../support/snapshots.js';

const dateOf = ({ time }) => new Date(time).toISOString().slice(0, 10);
const sideBySide = (panels) => ({
  version: 1,
  panels,
  dock: Object.keys(panels).map((id) => ({ size: 1, tabs: [id] })),
});

describe.skipIf(lacksChromium())('what the page says is so', () => {
  const open = dashboardOpener();

  test('a point of several bars names its span, and a linked chart the date of its value', async () => {
    const bars = dailyBars(2000);
    const model = new Model(smallSettings());
    await model.run(bars);
    const charts = (label) => ({
      type: 'charts',
      bars: null,
      charts: [{ series: [{ name: 'security.price', label }] }],
    });
    const layout = sideBySide({ wide: charts('Wide'), slim: charts('Slim') });
    layout.dock[0].size = 2;
    const { problems, chart, soon, text } = await open(model, { layout });
    const readout = chart('Wide').locator('output');
    await soon(async () => {
      await chart('Wide').getByRole('application').hover();
      return readout.allTextContents();
    }).toEqual([expect.stringContaining(' to ')]);
    const [first, last] = /bars ([\d,]+) to ([\d,]+)/
      .exec(await readout.textContent())
      .slice(1)
      .map((number) => Number(number.replace(',', '')));
    await text(readout).toContain(`${dateOf(bars[first - 1])} to ${dateOf(bars[last - 1])}`);
    const [before, close] = [bars[first - 2].close, bars[last - 1].close];
    const change = Math.abs(100 * (close / before - 1)).toFixed(2);
    await text(chart('Wide')).toContain(`${change}% in ${last - first + 1} bars`);

    const tag = chart('Slim').locator('time');
    expect(await tag.isVisible()).toBe(true);
    const date = await tag.textContent();
    await text(chart('Slim')).toContain(`Slim ${bars.find((bar) => dateOf(bar) === date).close.toFixed(2)}`);
    expect(problems).toEqual([]);
  });

  test("a span's readout fits a small chart, and leaves some of it to see", async () => {
    const model = new Model({ preset: 'trader', seed: 1, population: { size: 20 } });
    await model.run(dailyBars(2000));
    const { page, soon } = await open(model, { warnings: ['One line.'] }, { viewport: { width: 1280, height: 800 } });
    const plot = page.getByRole('figure').filter({ hasText: 'Buy-and-hold' }).getByRole('application');
    const readout = plot.locator('.readout:not(.brief)');
    await soon(() => plot.hover().then(() => readout.allTextContents())).toEqual([expect.stringContaining(' to ')]);
    const [outer, inner] = [await plot.boundingBox(), await readout.boundingBox()];
    expect(inner.y + inner.height).toBeLessThan(outer.y + outer.height);
    expect(inner.width).toBeLessThan(0.75 * outer.width);
  });

  test('warnings and cautions are shown in any layout, and in the report', async () => {
    const model = modelAt(400, { population: { size: 4 } });
    const { message } = model.verdict().cautions.find(({ code }) => code === 'MARKET_STALLED');
    const warnings = [{ message: 'It looks like a <b>split</b>.' }];
    const { page, problems, sees, choose, download } = await open(model, { layout: 'tutorial', warnings });
    await sees('It looks like a <b>split</b>.');
    await page.getByText('The virtual market has stalled or strayed').click();
    await sees('Make a new model with 2000 or more agents');
    const report = String((await download(() => choose('Export', 'Report (HTML)'))).bytes);
    await page.goto('about:blank');
    await page.setContent(report);
    for (const text of ['It looks like a <b>split</b>.', message]) await sees(text);
    expect(await page.locator('.card').first().textContent()).toContain('stalled or strayed');
    expect(await page.locator('body').textContent()).not.toContain('MARKET_STALLED');
    expect(problems).toEqual([]);
  });

  test.each(['--pause-at-end', '--portfolio'])(
    'batch %s tells of an ignored column once, on every page',
    async (flag) => {
      const { start, write, read, has } = batchFolder();
      const rows = BARS.slice(0, 120).map((bar, at) => {
        const close = at < 60 ? bar.close : bar.close / 2;
        return `${dateOf(bar)},${close},${0.9 * close}\n`;
      });
      for (const name of 'ab') write(`quotes/${name}.csv`, `Date,Close,Adj Close\n${rows.join('')}`);
      const note = 'Ignored the numeric column "Adj Close"';
      const { output } = start(
        `batch quotes --preset trader --set population.size=20 --threads 0 --report r.html ${flag}`,
      );
      await until(() => has('r.html') && (flag === '--portfolio' || /^b_0 http.*\n/m.test(output.stderr)));
      expect(output.stderr.split(note)).toHaveLength(2);
      const { page, sees } = await open(modelAt(0));
      await page.goto('about:blank');
      await page.setContent(read('r.html'));
      expect(await page.getByText(note).count()).toBe(1);
      for (const url of output.stderr.match(/http:\S+/g) ?? []) {
        await page.goto(url);
        for (const text of [note, 'split that was not adjusted for (line 62)']) await sees(text);
      }
    },
  );

  test('a model that comes without its quotes still tells of a split in them, and only once', async () => {
    const model = new Model(smallSettings());
    await model.run(BARS.map(({ time, close }, at) => ({ time, close: at < 200 ? close : close / 2 })));
    const { page, problems, sees, choose, download } = await open(model);
    const jump = `about 2-for-1 on ${dateOf(BARS[200])}`;
    await sees(jump);
    const report = String((await download(() => choose('Export', 'Report (HTML)'))).bytes);
    expect(report.split(jump)).toHaveLength(2);
    expect(await page.getByLabel('Warnings').getByRole('listitem').count()).toBe(1);
    expect(problems).toEqual([]);
  });

  test('a partial sale shows its size, and leverage its exposure', async () => {
    const settings = { preset: 'trader', simulator: { startBar: 40, spread: 0.05 } };
    const model = modelAt(200, { ...settings, sizing: { neutral: 2, maxExposure: 3 } });
    const { page, problems, tab, sees, text } = await open(model);
    await sees('Hold 200%');
    await tab('Signals');
    await sees('Long 200%');
    const held = model.value('simulator.position');
    model.configure({ sizing: { neutral: 0.5 } });
    model.step(BARS[200]);
    await tab('Trades');
    const size = page.getByRole('table', { name: 'Latest trades' }).locator('tbody td').nth(1);
    await text(size).toMatch(/%$/);
    // Of the 200% that went in, the part that is sold.
    expect(Number.parseFloat(await size.textContent()) / 200).toBeCloseTo(1 - 0.5 / held, 1);
    await sees('A partial sale is a trade of its own');
    expect(problems).toEqual([]);
  });

  test('a new spread says that it reprices the past', async () => {
    const model = modelAt(300, { preset: 'consensus' });
    const { page, problems, button, tab, dialog, field, confirm, sees } = await open(model);
    await button('Settings').click();
    await tab('Simulator', dialog);
    await field('Spread').fill('0.5%');
    await confirm('Apply from the next bar');
    expect(model.settings.simulator.spread).toBe(0.005);
    await page.getByText('The past is repriced').click();
    await sees('simulator.spread was changed after bar 300');
    expect(problems).toEqual([]);
  });

  test('a verdict that is being worked out does not pass for the present one', async () => {
    const model = modelAt(60);
    const { page, text, sees } = await open(model);
    const card = page.locator('.card', { hasText: 'Has it paid?' });
    // As with a slow verdict, frames come with no new answer.
    const holdAnswers = () =>
      page.route('**/frame', async (route) => {
        const frame = await (await route.fetch()).json();
        const replies = route
          .request()
          .postDataJSON()
          .queries.map(({ stamp }) => ({ stamp }));
        await route.fulfill({ json: { ...frame, replies } });
      });
    const release = () => page.unrouteAll({ behavior: 'wait' });
    const runTo = async (bar) => {
      await holdAnswers();
      await page.waitForResponse('**/frame');
      for (const next of BARS.slice(model.barCount, bar)) model.step(next);
      await sees(`at bar ${bar} `);
    };
    await text(card).toContain('Too early to tell');
    await runTo(300);
    await text(card).toContain('Working it out');
    await release();
    await text(card).toContain('after costs');
    await runTo(320);
    await text(card).toContain('as of bar 300');
    model.configure({ simulator: { spread: 0.01 } });
    await text(card).toContain('Working it out');
    await release();
  });

  test("a chart's CSV has what the chart shows, and a series that the model lacks is left out by name", async () => {
    const model = modelAt(300, { preset: 'consensus' });
    const series = [
      { name: 'security.price', style: 'candles' },
      { name: 'simulator.transactions', style: 'trades' },
      { name: 'simulator.return', style: 'growth' },
      { name: 'user.absent' },
    ];
    const layout = sideBySide({ price: { type: 'charts', charts: [{ series }] } });
    const { problems, choose, download, sees } = await open(model, { layout });
    const { bytes } = await download(() => choose('Chart options', 'Export as CSV'));
    await sees('Not exported, since this model lacks it: user.absent.');
    const [head, ...lines] = String(bytes).trim().split('\n');
    const rows = lines.map((line) =>
      Object.fromEntries(line.split(',').map((cell, at) => [head.split(',')[at], cell])),
    );
    const prices = ['open', 'high', 'low', 'price'].map((name) => Number(rows[99][`security.${name}`]));
    expect(prices).toEqual([BARS[99].open, BARS[99].high, BARS[99].low, BARS[99].close]);
    const trades = model.trades();
    expect(new Set(trades.map(({ side }) => side)).size).toBe(2);
    for (const { side, exitBar } of trades) expect(rows[exitBar - 1].Trade).toBe(side === 'long' ? 'Sell' : 'Buy');
    expect(Number(rows[299]['simulator.return growth'])).toBeCloseTo(model.value('simulator.wealth') / 100_000, 10);
    expect(problems).toEqual([]);
  });

  test('agents beyond the axes are counted, and the richest can be opened', async () => {
    const model = modelAt(300);
    const wealths = Array.from({ length: 60 }, (_, slot) => model.agent(slot).wealth);
    const sorted = wealths.toSorted((one, other) => other - one);
    const layout = sideBySide({ all: { type: 'population', axes: { y: { to: (sorted[4] + sorted[5]) / 2 } } } });
    const { page, problems, sees, tab, button } = await open(model, { layout });
    await sees('5 above, as far as');
    await button(Math.round(sorted[0]).toLocaleString('en-US')).click();
    await page.getByRole('tab', { name: `Agent ${wealths.indexOf(sorted[0])}`, exact: true }).waitFor();
    await tab('Population');
    await button('Show all').click();
    await page.getByText('Off the chart').waitFor({ state: 'detached' });
    expect(problems).toEqual([]);
  });

  test('the depth shows the tie that explains a clearing price', async () => {
    const model = modelAt(100);
    const isBetweenLimits = ({ price, before }) =>
      price && before.levels.every((one) => Math.abs(one.price - price) > 0.1);
    while (!isBetweenLimits(model.depth())) model.step(BARS[model.barCount]);
    const { page, problems, tab, sees } = await open(model);
    await tab('Market depth');
    await sees('so the auction takes the middle');
    const [, low, high] = /from ([\d.]+) to ([\d.]+)/.exec(await page.locator('.tie').textContent()).map(Number);
    expect((low + high) / 2).toBeCloseTo(model.depth().price, 1);
    expect(problems).toEqual([]);
  });
});
