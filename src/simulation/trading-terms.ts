import type { History } from '../core/history.js';
import type { TradingTerms } from '../signals/sizing/sizer.js';
import { fillPrice } from './account.js';
import { quoteForOrder } from './fill-timing.js';
import type { SimulatorSettings } from './settings.js';

/** The simulator's costs and fills at the newest bar, as sizing needs them. A fixed fee is weighed against the start capital. */
export function tradingTerms(history: History, settings: SimulatorSettings, barsPerYear: number): TradingTerms {
  const bar = history.lastBar;
  const prices = { open: history.column('open'), close: history.column('close') };
  const [before, close] = [prices.close.at(bar - 1), prices.close.at(bar)];
  return {
    change: close / before - 1 || 0,
    changeBeforeFill: quoteForOrder(settings.fill, bar, prices) / before - 1 || 0,
    cost: fillPrice(close, 1, settings) / close - 1 + settings.variableFee,
    fixedCost: settings.fixedFee / settings.startCapital,
    barsPerYear,
  };
}
