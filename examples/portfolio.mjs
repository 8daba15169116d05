// node examples/portfolio.mjs QUOTES …      A table of closes, a folder, or a file for each security.
import { Portfolio } from 'adaptive-market';
import { readSecurities } from 'adaptive-market/node';

const { bars, warnings } = await readSecurities(process.argv.slice(2));
for (const { message } of warnings) console.warn(message);

// The advice depends on your costs. This is a spread of 0.04%.
const portfolio = new Portfolio(Object.keys(bars), {
  preset: 'investor',
  seed: 1,
  sizing: { rebalance: 'month' },
  simulator: { spread: 0.0004 },
});
await portfolio.run(bars);

// A new account. Later, pass what you hold, such as { SPY: 120 }, and trade when a result has isTradeDue.
const { orders, cash } = portfolio.orders({ holdings: {}, cash: 100_000 });
for (const { symbol, quantity, price } of orders) {
  console.log(`${quantity > 0 ? 'Buy' : 'Sell'} ${Math.abs(quantity)} ${symbol} at ${price}`);
}
console.log(`Cash left: ${cash.toFixed(2)}`);
console.log(portfolio.verdict().sentence);
