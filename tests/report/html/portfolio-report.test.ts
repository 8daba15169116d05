import { sum } from 'simple-statistics';
import { expect, onTestFinished, test } from 'vitest';
import { Portfolio } from '../../../src/index.js';
import { loadModel, renderChart, renderReport, serveDashboard } from '../../../src/node.js';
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
  // A purchase and its sale are two orders, but one of the closed trades further down.
  expect(await section('Verdict').locator('thead th').last().textContent()).toBe('Orders');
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
    const weight = await section('What to hold').getByRole('cell', { name: '75.00%' }).boundingBox();
    expect(weight.x + weight.width).toBeLessThan(width - 20);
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
  for (const call of [async () => renderChart(portfolio, 'security.price'), () => serveDashboard(portfolio)])
    await expect(call()).rejects.toMatchObject({
      code: 'DASHBOARD_INVALID_MODEL',
      message: expect.stringMatching(/portfolio/i),
    });
});

/** The cells of each row of the tables under a heading, with figures as numbers. */
function rowsUnder(html, heading) {
  const [section] = html.split(`<h2>${heading}</h2>`)[1].split('</section>');
  const cellsOf = (row) => [...row.matchAll(/<t[hd][^>]*>([^<]*)/g)].map(([, text]) => text);
  const figureOf = (text) => Number(text.replace('−', '-').replace(/[%,]/g, ''));
  const rows = section.split('<tr>').slice(1).map(cellsOf);
  return Object.fromEntries(rows.map(([name, ...cells]) => [name, cells.map(figureOf)]));
}

test('the profits of the securities and the interest add up to what the account gained', async () => {
  const bars = panelOf(2, 300);
  const costs = { spread: 0, slippage: 0, fixedFee: 0, variableFee: 0 };
  const portfolio = new Portfolio(['S0', 'S1'], {
    ...SMALL_PORTFOLIO,
    sizing: { neutral: 0.5, rebalance: 'month' },
    simulator: { startBar: 20, cashRate: 0.05, ...costs },
  });
  await portfolio.run(bars);
  const { S0, S1, Interest, All } = rowsUnder(renderReport(portfolio), 'Profit by security');
  const rows = portfolio.table(['simulator.wealth', 'simulator.position']).slice(19);
  const interest = rows.slice(1).map(({ time }, at) => {
    const cash = rows[at]['simulator.wealth'] * (1 - rows[at]['simulator.position']);
    return cash * (1.05 ** ((time - rows[at].time) / (365.25 * 86_400_000)) - 1);
  });
  expect(Interest[0] / sum(interest)).toBeCloseTo(1, 2);
  expect(All[0]).toBe(Math.round(portfolio.value('simulator.wealth') - 100_000));
  expect(Math.abs(S0[0] + S1[0] + Interest[0] - All[0])).toBeLessThanOrEqual(2);
});

test('what a portfolio of format 2 had gained is not called interest', async () => {
  const portfolio = await loadModel('tests/fixtures/format-2/watchlist.portfolio');
  const gain = Math.round(portfolio.value('simulator.wealth') - 100_000);
  const label = `Before bar ${portfolio.barCount + 1}, not kept by security`;
  const bars = Object.entries(portfolio.latest.securities).map(([symbol, { close }]) => [
    symbol,
    { time: portfolio.lastTime + 86_400_000, close: 1.01 * close },
  ]);
  for (const step of [{}, Object.fromEntries(bars)]) {
    portfolio.step(step);
    const rows = rowsUnder(renderReport(portfolio), 'Profit by security');
    expect(rows[label][0]).toBe(gain);
    expect(rows).not.toHaveProperty('Interest');
  }
});

test('a security that moves with another, twice as far, bears twice its risk', async () => {
  const { S0 } = panelOf(1, 300);
  let doubled = 100;
  const Twice = S0.map(({ time, close }, at) => {
    doubled *= at === 0 ? 1 : 2 * (close / S0[at - 1].close) - 1;
    return { time, close: doubled };
  });
  const portfolio = new Portfolio(['S0', 'Twice'], { ...SMALL_PORTFOLIO, simulator: { spread: 0.1 } });
  await portfolio.run({ S0, Twice });
  const html = renderReport(portfolio, { ahead: 10 });
  const risk = rowsUnder(html, 'Risk by security');
  expect([risk.S0[0], risk.Twice[0]]).toEqual([33.3, 66.7]);
  const { volatility, valueAtRisk } = portfolio.outlook(10);
  expect(rowsUnder(html, 'Outlook')['10 bars'].slice(1, 3)).toEqual(
    [volatility, valueAtRisk].map((fraction) => Number((100 * fraction).toFixed(2))),
  );
});

test('a future ties up no cash, and leverage is shown as borrowed', async () => {
  const sizing = { neutral: 1.5, maxExposure: 2 };
  const reportWith = async (securities) => {
    const portfolio = new Portfolio(['S0', 'S1'], {
      ...SMALL_PORTFOLIO,
      sizing,
      securities,
      simulator: { spread: 0.1 },
    });
    await portfolio.run(panelOf(2, 150));
    return renderReport(portfolio);
  };
  expect(await reportWith({})).toContain('75.0% each; 50.0% borrowed');
  expect(await reportWith({ S1: { contractSize: 50 } })).toContain('75.0% each; 25.0% in cash');
});

test("the orders are those of the reader's account, or else of one that starts today", async () => {
  const bars = panelOf(2, 150);
  const portfolio = new Portfolio(['S0', 'S1'], { ...SMALL_PORTFOLIO, simulator: { spread: 0.02 } });
  await portfolio.run(bars);
  const [first, second] = [bars.S0, bars.S1].map((own) => own.at(-1).close);
  const fresh = rowsUnder(renderReport(portfolio), 'Orders');
  expect(Math.abs(fresh.S0[1] - 50_000 / 1.01 / first)).toBeLessThan(1.5);
  const orders = portfolio.orders({ holdings: { S0: 1000 } });
  const html = renderReport(portfolio, { orders: { ...orders, isTradeDue: true } });
  expect(html).toMatch(/A trade is due.*S0<.th><td>Sell<.*S1<.th><td>Buy</s);
  expect((rowsUnder(html, 'Orders').S1[1] * second) / (500 * first)).toBeCloseTo(0.99, 1);
  expect(() => renderReport(portfolio, { orders: orders.orders })).toThrow(/orders/);
});

test('it tells of a split in one security, and of a past that is repriced', async () => {
  const { S0, S1 } = panelOf(2, 200);
  const portfolio = new Portfolio(['S0', 'S1'], SMALL_PORTFOLIO);
  await portfolio.run({ S0, S1: S1.map(({ time, close }, at) => ({ time, close: at < 120 ? close : close / 3 })) });
  portfolio.configure({ securities: { S0: { spread: 0.01 } } });
  const [warnings] = renderReport(portfolio).split('Read this first')[1].split('</section>');
  expect(warnings).toMatch(/<li>S1: the price jumps.* 3-for-1.*<li>securities.* was changed after bar 200/);
  expect(warnings).not.toContain('S0: ');
});

test('a fixed rule is shown as a factor, and a mix beside its own neutral weights', async () => {
  const portfolio = new Portfolio(['S0', 'S1', 'S2', 'S3', 'S4'], {
    ...SMALL_PORTFOLIO,
    weights: { S0: 6, S1: 1, S2: 1, S3: 1, S4: 1 },
    forecast: { rule: '(advice (move 1) MktOrder)' },
  });
  await portfolio.run(panelOf(5, 300, { reversal: 0.5 }));
  const html = renderReport(portfolio);
  const { Correlation, 'Above the mean': fifths } = rowsUnder(html, 'Your rule as a factor');
  // The rule follows the last move, half of which is given back.
  expect(Correlation[0]).toBeLessThan(-0.2);
  expect(fifths[0]).toBeGreaterThan(fifths[4]);
  expect(html).toContain('As your rule asks.');
  expect(html).toContain('with the year of neutral weights as the rival');
});

test("an investor's report says why, and is judged at its horizon beside a trend rule", async () => {
  const portfolio = new Portfolio(['S0', 'S1', 'S2'], { preset: 'investor', seed: 1, population: { size: 20 } });
  await portfolio.run(panelOf(3, 900));
  const html = renderReport(portfolio);
  expect(html).toMatch(/Information ratio .*21 bars ahead, before costs. The first agents gave/);
  expect(html.split('Equity beside the rivals')[1].split('</section>')[0]).toContain('12-month trend');
  expect(html.toLowerCase()).toContain(portfolio.cycle.trading.view.sizingBasis.reason);
  expect(html).not.toMatch(/NaN|undefined/);
});
