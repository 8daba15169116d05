// node examples/grademark.mjs QUOTES.csv
import { barFromObject, Model } from 'adaptive-market';
import { readQuotes } from 'adaptive-market/node';
import { DataFrame } from 'data-forge';
import { analyze, backtest } from 'grademark';

const START_CAPITAL = 100_000;
const COST_PER_TRADE = 0.0001;

const strategy = {
  // grademark calls no rule on a bar that fills an order, so the model is stepped here, where it sees every bar once.
  prepIndicators({ inputSeries }) {
    const model = new Model({ seed: 1 });
    const rows = inputSeries.toArray().flatMap((bar) => {
      // It also takes a row each to fill an exit, decide on an entry and fill that. Three rows at the open, which know
      // only the advice of the close before, let it reverse there and not days later.
      const atOpen = { ...bar, high: bar.open, low: bar.open, close: bar.open, advice: model.latest.position };
      return [atOpen, atOpen, atOpen, { ...bar, advice: model.step(barFromObject(bar)).position }];
    });
    return new DataFrame(rows);
  },
  entryRule(enter, { bar }) {
    if (bar.advice !== 'cash') enter({ direction: bar.advice });
  },
  exitRule(exit, { bar, position }) {
    if (bar.advice !== position.direction) exit();
  },
};

const { bars } = await readQuotes(process.argv[2]);
const quotes = new DataFrame(bars.map((bar) => ({ open: bar.close, ...bar, time: new Date(bar.time) })));

// grademark charges nothing, and takes a short's growth as entry / exit, which flatters every short.
const trades = backtest(strategy, quotes).map((trade) => ({
  ...trade,
  growth: 1 + trade.profitPct / 100 - COST_PER_TRADE,
}));
const { finalCapital, maxDrawdownPct } = analyze(START_CAPITAL, trades);

console.log(`Trades: ${trades.length}`);
console.log(`Final capital: ${finalCapital.toFixed(2)}`);
console.log(`Largest drawdown: ${(-maxDrawdownPct).toFixed(1)}%`);
if (trades.length > 0)
  console.log(`Buy and hold: ${((START_CAPITAL * bars.at(-1).close) / trades[0].entryPrice).toFixed(2)}`);
