import { expect, onTestFinished, test } from 'vitest';
import { Portfolio } from '../../../src/index.js';
import { exportSeries, renderChart, renderReport, serveDashboard } from '../../../src/node.js';
import { lacksChromium, launchChromium, openPage } from '../../support/chromium.js';
import { panelOf, SMALL_PORTFOLIO, stepsOf } from '../../support/panels.js';

const ODD = '<i>&"B';

/** A has three times the weight of the other, which starts halfway. */
function portfolioOfTwo() {
  const portfolio = new Portfolio(['A', ODD], {
    ...SMALL_PORTFOLIO,
    weights: { A: 3, [ODD]: 1 },
    simulator: { startBar: 20, spread: 0.1 },
  });
  for (const [at, { S0, S1 }] of stepsOf(panelOf(2, 300)).entries())
    portfolio.step({ A: S0, [ODD]: at < 150 ? undefined : S1 });
  return portfolio;
}

test.skipIf(lacksChromium())('a browser draws the weights to scale, on a desk and on a phone', async () => {
  const portfolio = portfolioOfTwo();
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const { page, problems } = await openPage(browser, 'about:blank');
  await page.setContent(renderReport(portfolio, { title: ODD }));
  const section = (name) => page.locator('section', { has: page.getByRole('heading', { name }) });
  expect(await section('Verdict').locator('.lead').textContent()).toBe(portfolio.verdict().sentence);
  expect(await section('What to hold').locator('tbody tr').allInnerTexts()).toEqual([
    expect.stringMatching(/^A\t.*75.00%/),
    expect.stringMatching(/^<i>&"B\t.*25.00%/),
  ]);
  expect(await page.locator('i').count()).toBe(0);

  for (const width of [1440, 375]) {
    await page.setViewportSize({ width, height: 800 });
    const strips = section('Weights over time').locator('svg:visible g path[fill]');
    const [late, early] = await Promise.all(
      [0, 1].map((at) =>
        strips.nth(at).evaluate((path) => {
          const { x, y, width, height } = path.getBBox();
          const isFilledAt = (share) => path.isPointInFill(new DOMPoint(x + share * width, y + height - 1));
          return { height, filled: [0.45, 0.55].map(isFilledAt) };
        }),
      ),
    );
    // Alone, A had all the wealth.
    expect(late.height / early.height).toBeCloseTo(0.25, 1);
    expect([early.filled, late.filled]).toEqual([
      [true, true],
      [false, true],
    ]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  }
  expect(problems).toEqual([]);
});

test('a portfolio with no bars has a report too', () => {
  const html = renderReport(new Portfolio(['A'], SMALL_PORTFOLIO));
  expect(html).toContain('Nothing has been held yet');
  expect(html).not.toMatch(/NaN|undefined|Infinity/);
});

test('whatever is for one security refuses a portfolio by name', async () => {
  const portfolio = new Portfolio(['A'], SMALL_PORTFOLIO);
  const calls = {
    DASHBOARD_INVALID_MODEL: [async () => renderChart(portfolio, 'security.price'), () => serveDashboard(portfolio)],
    EXPORT_INVALID: [() => exportSeries(portfolio, 'never.csv', ['security.price'])],
  };
  for (const [code, all] of Object.entries(calls))
    for (const call of all)
      await expect(call()).rejects.toMatchObject({ code, message: expect.stringMatching(/portfolio/i) });
});
