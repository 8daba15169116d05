import type { History } from '../core/history.js';
import type { Prices } from '../signals/adviser.js';
import type { TradedBar, TransactionCost } from '../signals/sizing/policy.js';
import { quoteAtClose, quoteForOrder } from './fill-loop.js';
import { Holding } from './holding.js';
import type { SimulatorSettings } from './settings.js';

/** The last bar up to `bar` at which a security had a close. One before those that are kept, if there is none. */
export function lastBarOf({ close }: Prices, bar: number, firstBar: number): number {
  while (bar >= firstBar && !(close.at(bar) > 0)) bar--;
  return bar;
}

/** Of a trade at a bar's close. A fixed fee is weighed against the start capital. */
export function transactionCost(prices: Prices, bar: number, settings: SimulatorSettings): TransactionCost {
  const holding = new Holding(settings);
  quoteAtClose(holding, prices, bar, settings);
  return {
    cost: (holding.fillPrice(1) - holding.fillPrice(-1)) / (2 * holding.price) + settings.variableFee,
    fixedCost: settings.fixedFee / settings.startCapital,
  };
}

/** A security's newest bar under the simulator's costs and fills. */
export function tradedBar(prices: Prices, history: History, settings: SimulatorSettings): TradedBar | undefined {
  const { firstBar, lastBar: bar } = history;
  const close = prices.close.at(bar);
  if (!(close > 0)) return undefined;
  // One that was removed and added again is another security, whose first price is no move.
  const before = prices.ended?.at(bar) ? Number.NaN : prices.close.at(lastBarOf(prices, bar - 1, firstBar));
  const { cost, fixedCost } = transactionCost(prices, bar, settings);
  return {
    change: close / before - 1 || 0,
    changeBeforeFill: quoteForOrder(settings.fill, bar, prices) / before - 1 || 0,
    cost,
    fixedCost,
  };
}
