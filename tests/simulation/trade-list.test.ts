import { expect, test } from 'vitest';
import { Model } from '../../src/index.js';
import { TradeList } from '../../src/simulation/trade-list.js';
import { dailyBars } from '../support/bars.js';

test('a partial sale has its own size, and the average age of the shares', () => {
  const history = { firstBar: 1, lastBar: 0, column: () => ({ at: (bar) => bar }) };
  const list = new TradeList(history);
  let [shares, cash] = [0, 0];
  // An account of 1,000, and a price of 10 throughout.
  for (const [bar, bought] of [
    [10, 50],
    [30, 50],
    [40, -20],
    [60, -80],
  ]) {
    history.lastBar = bar;
    const fill = { sharesBefore: shares, cashBefore: cash, wealth: 1000, price: 10, stake: Math.max(0, 10 * bought) };
    [shares, cash] = [shares + bought, cash - 10 * bought];
    list.book({ ...fill, holding: { shares } }, cash);
  }
  expect(list.trades).toMatchObject([
    { entryBar: 10, size: expect.closeTo(0.2), barsHeld: 20 },
    { entryBar: 10, size: expect.closeTo(0.8), barsHeld: 40 },
  ]);
});

test('however a position is trimmed, its trades add up to the time for which it was held', async () => {
  const sizing = { volatilityTarget: 0.1 };
  const model = new Model({
    preset: 'trader',
    seed: 1,
    population: { size: 50 },
    sizing,
    simulator: { startBar: 120 },
  });
  const bars = dailyBars(901).map(({ time }, at) => ({
    time,
    close: 100 + (1.5 + Math.sin(at / 20)) * 0.4 * Math.sin(at ** 2),
  }));
  model.configure({ simulator: { spread: 0.05 } });
  await model.run(bars.slice(0, 900));
  model.configure({ simulator: { enabled: false } });
  model.step(bars[900]);
  const sharesAt = ({ bar, value }) =>
    (value * model.history('simulator.wealth', {}, { fromBar: bar, toBar: bar })[0].value) / bars[bar - 1].close;
  const sum = (values) => values.reduce((total, value) => total + value, 0);
  const trades = model.trades();
  expect(trades.length).toBeGreaterThan(5);
  const held = sum(model.history('simulator.position').map(sharesAt));
  expect(sum(trades.map(({ shares, barsHeld }) => shares * barsHeld)) / held).toBeCloseTo(1, 6);
  const weighted = (read) => sum(trades.map((trade) => trade.size * read(trade))) / sum(trades.map(({ size }) => size));
  expect(model.value('simulator.averageTradeDuration')).toBeCloseTo(
    weighted((trade) => trade.barsHeld),
    9,
  );
  expect(model.value('simulator.averageTradeReturn')).toBeCloseTo(
    weighted((trade) => trade.return),
    9,
  );
});
