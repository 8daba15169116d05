import { mkdirSync, rmSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Portfolio } from '../../src/index.js';
import { dailyBars } from '../support/bars.js';
import { commandFolder, quoteText } from '../support/command.js';
import { SMALL_PORTFOLIO } from '../support/panels.js';

const BARS = { SPY: dailyBars(120), GLD: dailyBars(120, { seed: 2 }) };
const MIX = { ...SMALL_PORTFOLIO, weights: { SPY: 60, GLD: 40 }, simulator: { spread: 0 } };
const YEAR = 365.25 * 86_400_000;
const dateOf = ({ time }) => new Date(time).toISOString().slice(0, 10);

function rig(settings = {}, count = 120) {
  const folder = commandFolder();
  const download = (length) => {
    for (const [symbol, bars] of Object.entries(BARS))
      folder.write(`quotes/${symbol}.csv`, quoteText(bars.slice(0, length)));
  };
  mkdirSync(folder.path('quotes'));
  download(count);
  folder.write('own.json', JSON.stringify({ ...MIX, ...settings }));
  const json = (line) => {
    const { stdout, stderr, status } = folder.run(`${line} --json`);
    expect(status, stderr).toBe(0);
    return { ...JSON.parse(stdout), stderr };
  };
  return { ...folder, download, json };
}

test("a portfolio's orders are printed and written, and update remembers the files", () => {
  const { json, run, read, write, path } = rig({ securities: { GLD: { lotSize: 10 } } });
  write('quotes/held.csv', 'Symbol,Quantity\nSPY,"1,000"\nAAPL,5\nCash,250\n');
  const first = json(
    'portfolio quotes --config own.json --save p.model --holdings quotes/held.csv --orders quotes/o.csv',
  );
  const [spy, gld] = [BARS.SPY[119].close, BARS.GLD[119].close];
  const wealth = 1000 * spy + 250;
  const [sale, purchase] = first.orders;
  expect(Math.abs(1000 + sale.quantity - (0.6 * wealth) / spy)).toBeLessThanOrEqual(1);
  expect(Math.abs(purchase.quantity - (0.4 * wealth) / gld)).toBeLessThanOrEqual(10);
  expect(purchase.quantity % 10).toBe(0);
  expect(first.account.cashAfter).toBeCloseTo(250 - sale.quantity * spy - purchase.quantity * gld, 6);
  expect(first.account.leftAlone).toEqual([{ symbol: 'AAPL', quantity: 5 }]);
  expect(first.stderr).toMatch(/Left alone.*AAPL/);
  expect(read('quotes/o.csv')).toContain(`\nSPY,Sell,${-sale.quantity},${spy},0.00,`);

  const written = () => ['p.model', 'quotes/o.csv'].map((name) => statSync(path(name)).mtimeMs);
  const before = written();
  expect(run('update p.model').stdout).toMatch(new RegExp(`^SPY +Sell +${-sale.quantity} `, 'm'));
  expect(written()).toEqual(before);

  write('quotes/held.csv', `SPY,${1000 + sale.quantity}\nGLD,${purchase.quantity}\nCash,${first.account.cashAfter}\n`);
  expect(json('update p.model').orders).toEqual([]);
  expect(read('quotes/o.csv').trim().split('\n')).toHaveLength(1);
  expect(json('update p.model --cash 50,000').orders.map(({ quantity }) => quantity > 0)).toEqual([true, true]);

  for (const name of ['held', 'o']) rmSync(path(`quotes/${name}.csv`));
  expect(run('update p.model')).toMatchObject({ status: 1, stderr: expect.stringContaining('--no-holdings') });
  json('update p.model --no-holdings');
  expect(json('update p.model')).not.toHaveProperty('orders');
});

test('an update tells of a trade that fell due among its new bars, and of none twice', () => {
  const firstOfMay = BARS.SPY.findIndex((bar) => dateOf(bar) === '2000-05-01');
  const { json, run, download, bytes, write } = rig({ sizing: { rebalance: 'month' } }, firstOfMay);
  expect(json('portfolio quotes --config own.json --save p.model')).toMatchObject({
    isTradeDue: false,
    tradeDueOn: null,
  });
  write('late.model', bytes('p.model'));
  download(firstOfMay + 1);
  expect(json('update p.model')).toMatchObject({ isTradeDue: true, tradeDueOn: '2000-05-01' });
  expect(json('update p.model')).toMatchObject({ isTradeDue: false, tradeDueOn: '2000-05-01' });
  download(firstOfMay + 4);
  write('held.csv', 'SPY,5\nCash,1000\n');
  expect(run('update p.model --holdings held.csv').stdout).toMatch(/No trade is due.*Orders that can wait/s);
  expect(run('update late.model').stdout).toMatch(/A trade is due.*fell due on 2000-05-01/s);
});

test('an order at an old price says so', () => {
  const { run, write } = rig();
  write('quotes/GLD.csv', quoteText(BARS.GLD.slice(0, 118)));
  expect(run('portfolio quotes --config own.json --cash 9000').stdout).toMatch(
    new RegExp(`^GLD\\* +Buy.*stale price.*GLD ${dateOf(BARS.GLD[117])}`, 'ms'),
  );
});

test("a model finds its row by its file's name, and asks if it cannot", () => {
  const { json, run, write } = rig();
  const command = '--preset trader --set warmUpBars=10 --set simulator.spread=0 --holdings held.csv';
  write('held.csv', 'Ticker,Shares\nspy,3\nGLD,4\nCash,5000\n');
  const bought = [{ symbol: 'SPY', quantity: Math.floor(5000 / BARS.SPY[119].close) }];
  expect(json(`run quotes/SPY.csv ${command}`).orders).toMatchObject(bought);
  write('prices.csv', quoteText(BARS.SPY));
  expect(run(`run prices.csv ${command}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('security=SYMBOL'),
  });
  expect(json(`run prices.csv ${command} --set security=SPY`).orders).toMatchObject(bought);
});

test('cash earns from each bar the rate known at its close, across an update', async () => {
  const { json, write, download, bytes } = rig({ sizing: { neutral: 0 } }, 70);
  write('rates.csv', `Date,Rate\n${BARS.SPY.map((bar, at) => `${dateOf(bar)},${at < 80 ? 0.02 : 0.5}\n`).join('')}`);
  json('portfolio quotes --config own.json --save p.model --cash-rate rates.csv');
  download(120);
  json('update p.model');
  const wealth = Portfolio.restore(bytes('p.model')).history('simulator.wealth');
  const [start, change, end] = [wealth[0], BARS.SPY[80], BARS.SPY[119]].map(({ time }) => time / YEAR);
  expect(wealth.at(-1).value).toBeCloseTo(100_000 * 1.02 ** (change - start) * 1.5 ** (end - change), 4);
  json('update p.model --cash-rate 3%');
  json('update p.model');
  expect(Portfolio.restore(bytes('p.model')).settings.simulator.cashRate).toBe(0.03);
});

test('--ahead gives the outlook', async () => {
  const { json, run } = rig();
  const whole = new Portfolio(['SPY', 'GLD'], MIX);
  await whole.run(BARS);
  expect(json('portfolio quotes --config own.json --ahead 21').outlook).toEqual({ bars: 21, ...whole.outlook(21) });
  expect(run('run quotes/SPY.csv --config small.json --ahead 21').stdout).toMatch(/21 bars/);
});

test.each([
  ['--cash-rate 5', 2, /write 0\.05 for 5%/],
  ['--cash-rate percent.csv', 1, /for 5\.2%, write 0\.052/],
  ['--cash 1,5', 2, /an amount such as/],
  ['--ahead 251', 2, /from 1 to 250/],
  ['--orders o.csv', 2, /needs an account/],
  ['--cash 5 --orders percent.csv', 2, /file of its own/],
  ['--holdings held.csv', 1, /line 2: "SPY" has "ten"/],
  ['--holdings held.csv --export held.csv', 2, /which the command reads/],
])('%s is refused, and nothing is saved', (flags, status, message) => {
  const { run, write, list } = rig();
  write('percent.csv', 'Date,Rate\n2000-01-03,5.2\n2000-01-04,5.3\n');
  write('held.csv', 'Symbol,Quantity\nSPY,ten\n');
  const result = run(`portfolio quotes --config own.json --save p.model ${flags}`);
  expect(result).toMatchObject({ status, stderr: expect.stringMatching(message) });
  expect(list()).not.toContain('p.model');
});
