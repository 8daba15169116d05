import { describe, expect, test } from 'vitest';
import { lacksChromium } from '../../support/chromium.js';
import { BARS, modelAt } from '../../support/dashboard.js';
import { dashboardOpener, inkOf } from '../../support/dashboard-page.js';

describe.skipIf(lacksChromium())("a trader's view", () => {
  const open = dashboardOpener();

  test('a trade in the list leads to its mark, and the overlay tells the change', async () => {
    const model = modelAt(400, { preset: 'consensus' });
    const { page, problems, tab, chart, text, soon } = await open(model);
    await soon(async () => Math.min(...Object.values(await inkOf(chart('Price').locator('canvas'))))).toBeGreaterThan(
      50,
    );
    await tab('Trades');
    const { exitBar, exitTime, side } = model.trades().at(-60);
    const row = page.getByRole('table', { name: 'Latest trades' }).getByRole('row').nth(60);
    await text(row).toContain(new Date(exitTime).toISOString().slice(0, 10));
    await row.getByRole('button').first().click();
    const [before, close] = [BARS[exitBar - 2].close, BARS[exitBar - 1].close];
    expect(exitBar).toBeLessThan(350);
    await text(chart('Price').locator('output')).toContain(`bar ${exitBar} `);
    const change = Math.abs(100 * (close / before - 1)).toFixed(2);
    await text(chart('Price')).toContain(`Price: ${close > before ? '+' : '−'}${change}% from ${before.toFixed(2)}`);
    await text(chart('Price').locator('b.faded')).toBe(side === 'long' ? '▲ Buy' : '▼ Sell');
    expect(problems).toEqual([]);
  });

  test('a period may be of the calendar, series may go by their paths, and F1 explains one', async () => {
    const model = modelAt(300);
    const { page, problems, layout, chart, choose, button, dialog, text, soon } = await open(model);
    await page.getByLabel('Period').first().selectOption('3 months');
    await soon(async () => (await layout()).panels.price.period).toBe('3mo');
    await chart('Price').getByRole('application').press('+');
    // A quarter has about 65 weekdays, and a step of zoom shows four fifths.
    await soon(() => page.getByLabel('Period').first().inputValue()).toMatch(/^5[0-3]$/);

    await choose('Layout', 'Full series paths');
    await button(/^forecast\.accuracy:period\.bars=250 /).hover();
    await page.keyboard.press('F1');
    await text(dialog).toContain(model.series.list().find(({ name }) => name === 'forecast.accuracy').description);
    expect(problems).toEqual([]);
  });
});
