import type { History } from '../core/history.js';
import type { TradingTerms } from '../signals/sizing/sizer.js';
import { pricesIn, quoteAtClose, quoteForOrder } from './fill-loop.js';
import { Holding } from './holding.js';
import type { SimulatorSettings } from './settings.js';

/** The simulator's costs and fills at the newest bar, as sizing needs them. A fixed fee is weighed against the start capital. */
export function tradingTerms(history: History, settings: SimulatorSettings, barsPerYear: number): TradingTerms {
  const bar = history.lastBar;
  const prices = pricesIn(history);
  const [before, close] = [prices.close.at(bar - 1), prices.close.at(bar)];
  const holding = new Holding();
  quoteAtClose(holding, prices, bar, settings);
  return {
    change: close / before - 1 || 0,
    changeBeforeFill: quoteForOrder(settings.fill, bar, prices) / before - 1 || 0,
    cost: (holding.fillPrice(1, settings) - holding.fillPrice(-1, settings)) / (2 * close) + settings.variableFee,
    fixedCost: settings.fixedFee / settings.startCapital,
    barsPerYear,
  };
}
