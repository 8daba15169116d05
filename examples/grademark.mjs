// node examples/grademark.mjs QUOTES.csv
// grademark knows only all in or out. So each stretch between two orders is a trade of its own, sized by the shares held.
import { barFromObject, Model } from 'adaptive-market';
import { readQuotes } from 'adaptive-market/node';
import { DataFrame } from 'data-forge';
import { analyze, backtest } from 'grademark';

const START_CAPITAL = 100_000;

const model = new Model({
  preset: 'investor',
  seed: 1,
  sizing: { volatilityTarget: 0.1 },
  simulator: { startCapital: START_CAPITAL, spread: 0.0004, fill: 'nextOpen' },
});
/** By the time of each bar: the shares held from its open on, and all costs paid up to then. */
const ledger = new Map();

const strategy = {
  // grademark calls no rule on a bar that fills an order, so the model is stepped here, where it sees every bar once.
  prepIndicators({ inputSeries }) {
    const account = { holdings: 0, cash: START_CAPITAL };
    let costs = 0;
    let orders = [];
    const rows = inputSeries.toArray().flatMap((bar) => {
      for (const { quantity, cost } of orders) {
        account.holdings += quantity;
        account.cash -= quantity * bar.open + cost;
        costs += cost;
      }
      const shares = account.holdings;
      ledger.set(bar.time.getTime(), { shares, costs });
      orders = model.step(barFromObject(bar)).isTradeDue ? model.orders(account).orders : [];

      // It takes a row each to decide on an exit, fill it, decide on an entry and fill that. Three more rows at the open
      // let it change its size there, and not days later.
      const atOpen = { ...bar, high: bar.open, low: bar.open, close: bar.open, shares };
      return [atOpen, atOpen, atOpen, { ...bar, shares }];
    });
    return new DataFrame(rows);
  },
  entryRule(enter, { bar }) {
    if (bar.shares !== 0) enter({ direction: bar.shares > 0 ? 'long' : 'short' });
  },
  exitRule(exit, { bar, position }) {
    if (bar.shares !== ledger.get(position.entryTime.getTime()).shares) exit();
  },
};

const { bars } = await readQuotes(process.argv[2]);
const quotes = new DataFrame(bars.map((bar) => ({ open: bar.close, ...bar, time: new Date(bar.time) })));

// grademark gives the profit of one share, and charges nothing.
let gains = 0;
let capital = START_CAPITAL;
const trades = backtest(strategy, quotes).map((trade) => {
  const before = capital;
  gains += trade.profit * Math.abs(ledger.get(trade.entryTime.getTime()).shares);
  capital = START_CAPITAL + gains - ledger.get(trade.exitTime.getTime()).costs;
  return { ...trade, growth: capital / before };
});
const { finalCapital, maxDrawdownPct } = analyze(START_CAPITAL, trades);

console.log(`Trades: ${trades.length}`);
console.log(`Largest drawdown between trades: ${(-maxDrawdownPct).toFixed(1)}%`);
console.log(`Final capital: ${finalCapital.toFixed(2)}`);
// It trades fractions of a share, and sizes them at the open.
console.log(`The model's own simulator: ${model.value('simulator.wealth')?.toFixed(2)}`);
if (trades.length > 0)
  console.log(`Buy and hold: ${((START_CAPITAL * bars.at(-1).close) / trades[0].entryPrice).toFixed(2)}`);
