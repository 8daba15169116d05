import { expect, onTestFinished, test } from 'vitest';
import { renderReport, runBatch } from '../../../src/node.js';
import { dailyBars } from '../../support/bars.js';
import { lacksChromium, launchChromium, openPage } from '../../support/chromium.js';
import { commandFolder, quoteText } from '../../support/command.js';

const BARS = dailyBars(400, { momentum: 0.4 });
const dateOf = ({ time }) => new Date(time).toISOString().slice(0, 10);

test.skipIf(lacksChromium())('it leads with the advice and whether it paid, and carries cautions', async () => {
  const folder = commandFolder();
  folder.write('q.csv', quoteText(BARS));
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const { page, problems } = await openPage(browser, 'about:blank', { viewport: { width: 390, height: 800 } });
  const show = async (settings) => {
    const result = await runBatch({ files: [folder.path('q.csv')], runs: 2, settings }, { threads: 0 });
    await page.setContent(renderReport(result));
    return page.locator('.card strong').allTextContents();
  };

  // No trade can pay at this spread, however skilled the forecasts.
  const held = await show({ preset: 'trader', seed: 1, population: { size: 40 }, simulator: { spread: 0.2 } });
  expect(held.slice(0, 2)).toEqual(['Hold 100%', 'All 2 runs simply held']);
  expect(await page.locator('h1 + p').textContent()).toContain(
    `Preset trader, from ${dateOf(BARS[0])} to ${dateOf(BARS[399])}`,
  );
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);

  const [stalled] = await show({ seed: 1, population: { size: 4 }, simulator: { startBar: 120 } });
  expect(stalled).toContain('(unreliable)');
  expect(await page.locator('.warnings').textContent()).toMatch(/in 2 of 2 runs.*market has stalled/);
  expect(await page.locator('body').textContent()).not.toContain('MARKET_STALLED');
  expect(problems).toEqual([]);
});
