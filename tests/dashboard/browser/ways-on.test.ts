import { describe, expect, test } from 'vitest';
import { lacksChromium } from '../../support/chromium.js';
import { commandFolder, eventually, quoteText } from '../../support/command.js';
import { BARS, modelAt } from '../../support/dashboard.js';
import { dashboardOpener } from '../../support/dashboard-page.js';

const only = (panel) => ({ version: 1, panels: { only: panel }, dock: [{ size: 1, tabs: ['only'] }] });

describe.skipIf(lacksChromium())('no control is a dead end', () => {
  const open = dashboardOpener();

  test.each([
    ['behind the list', 'tutorial'],
    ['that has to be made', only({ type: 'trades' })],
  ])("a trade's date is shown on a chart %s", async (_, layout) => {
    const model = modelAt(400, { preset: 'consensus' });
    const { page, problems, tab, chart, text } = await open(model, { layout });
    await tab('Trades');
    const { exitBar } = model.trades().at(-90);
    await page
      .getByRole('table', { name: 'Latest trades' })
      .getByRole('row')
      .nth(90)
      .getByRole('button')
      .first()
      .click();
    await text(chart('Price').locator('output')).toContain(`bar ${exitBar} `);
    expect(await chart('Price').locator('time').isVisible()).toBe(true);
    expect(problems).toEqual([]);
  });

  test('candles that have no room are joined, and not drawn as a line', async () => {
    const layout = only({ type: 'charts', charts: [{ series: [{ name: 'security.price', style: 'candles' }] }] });
    const { page, problems, sees, soon } = await open(
      modelAt(400),
      { layout },
      { viewport: { width: 700, height: 800 } },
    );
    await sees('a candle is 2 bars');
    // A rise is hollow, and only a candle is filled with the colour of the page.
    const whitePixels = () =>
      page.locator('canvas').evaluate((canvas) => {
        const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
        copy.drawImage(canvas, 0, 0);
        return new Int32Array(copy.getImageData(0, 0, canvas.width, canvas.height).data.buffer).filter(
          (pixel) => pixel === -1,
        ).length;
      });
    await soon(whitePixels).toBeGreaterThan(100);
    expect(problems).toEqual([]);
  });

  test('a past bar, a missing slot and a simulator that waits each say why', async () => {
    const model = modelAt(200, { simulator: { startBar: 2500 } });
    const { page, problems, tab, choose, sees } = await open(model, { bars: BARS, paused: true });
    await page.getByLabel('Run to bar').fill('150');
    await page.keyboard.press('Enter');
    await sees('The model is at bar 200 already');
    await tab('Performance');
    await page.locator('.performance-panel').getByText('starts trading at bar 2,500').waitFor();
    await choose('Panels', 'Agent 0');
    await page.getByLabel('Slot').fill('60');
    await sees('There is no slot 60. Slots run from 0 to 59.');
    await page.getByLabel('Slot').fill('59');
    await page.locator('.rule-tree').waitFor();
    await choose('Export', 'Write each bar to a file');
    await sees('Start view with --export FILE');
    expect(problems).toEqual([]);
  });

  test("an agent's rule is given in words too", async () => {
    const model = modelAt(300, { preset: 'trader' });
    const [{ slot, text: inWords }] = model.explain().rules;
    const { page, problems, text } = await open(model, { layout: only({ type: 'agent', slot }) });
    await text(page.getByRole('region', { name: 'Rule', exact: true })).toContain(inWords);
    expect(problems).toEqual([]);
  });

  test('the export is switched off and on from the menu', async () => {
    const folder = commandFolder();
    folder.write('q.csv', quoteText(BARS));
    const view = folder.start('view q.csv --paused --set population.size=20 --export out.csv');
    await eventually(() => expect(view.stdout).toMatch(/\n$/));
    const { page, button, choose, runTo, soon } = await open(modelAt(0));
    await page.goto(view.stdout.trim());
    for (const [bar, isOn] of [
      [3, false],
      [6, true],
      [8, false],
    ]) {
      await runTo(bar);
      await choose('Export', 'Write each bar to out.csv');
      await soon(async () => {
        await button('Export').click();
        const isChecked = await page.getByRole('menuitemcheckbox').isChecked();
        await page.keyboard.press('Escape');
        return isChecked;
      }).toBe(isOn);
    }
    expect(folder.read('out.csv').match(/^\w+/gm)).toEqual(['Bar', '1', '2', '3', '7', '8']);
  });

  test('a mistyped number is refused in the words of the form, and a fraction may be typed in per cent', async () => {
    const model = modelAt(300);
    const { problems, layout, button, tab, dialog, field, confirm, text, soon } = await open(model);
    const refusalOf = async (label, typed, action) => {
      await field(label).fill(typed);
      await button(action, dialog).click();
      return text(dialog.getByRole('alert'));
    };
    await tab('Performance');
    await button('Calculation…').click();
    await (await refusalOf('Risk free rate', '5', 'Apply')).toBe(
      'Risk free rate must be below 1, not 5. For 5 per cent, type 5%.',
    );
    await field('Risk free rate').fill('5 %');
    await confirm('Apply');
    await soon(async () => (await layout()).panels.performance.options).toEqual({ riskFreeRate: 0.05 });

    await button('Settings').click();
    await tab('Simulator', dialog);
    await (await refusalOf('Spread', '0,5', 'Apply from the next bar')).toBe(
      'Spread, under Simulator, must be a plain number, such as 0.0001, not "0,5".',
    );
    await field('Cost unit').selectOption('points');
    await (await refusalOf('Spread', '0.5%', 'Apply from the next bar')).toContain('not "0.5%"');
    expect(model.settingChanges()).toEqual([]);
    expect(problems).toEqual([]);
  });

  test.each([1280, 390])('at %i pixels nothing in the toolbar is cut off or covered', async (width) => {
    const model = modelAt(300, { seed: 2_147_483_647 });
    const options = { bars: BARS, paused: true, title: 'orcl-daily.csv' };
    const { page, sees } = await open(model, options, { viewport: { width, height: 800 } });
    await sees('2147483647');
    const faults = await page.locator('.toolbar :is(button, input, select, h1, p, span)').evaluateAll((all) => {
      const boxes = all
        .filter((one) => one.matches('button, input, select, p'))
        .map((one) => one.getBoundingClientRect());
      const overlap = (a, b) =>
        a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
      return [
        ...all.filter((one) => one.scrollWidth > one.clientWidth + 1).map((one) => one.textContent),
        ...boxes.filter((box) => box.right > innerWidth || boxes.some((other) => other !== box && overlap(box, other))),
      ];
    });
    expect(faults).toEqual([]);
  });
});
