import type { TradingTerms } from '../signals/sizing/paper-position.js';
import { type Prices, quoteAtClose, quoteForOrder } from './fill-loop.js';
import { Holding } from './holding.js';
import type { SimulatorSettings } from './settings.js';

/**
 * The simulator's costs and fills at a security's newest bar, as sizing needs them. `before` is its close before that.
 * A fixed fee is weighed against the start capital.
 */
export function tradingTerms(
  prices: Prices,
  bar: number,
  before: number,
  settings: SimulatorSettings,
  barsPerYear: number,
): TradingTerms {
  const close = prices.close.at(bar);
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

/** Whether a gain that was shown under the settings before may be none under these. */
export function mayCostMore(settings: SimulatorSettings, before: SimulatorSettings): boolean {
  const costs = ['spread', 'slippage', 'variableFee', 'fixedFee'] as const;
  const isOtherKind = settings.fill !== before.fill || settings.costUnit !== before.costUnit;
  return isOtherKind || costs.some((cost) => settings[cost] > before[cost]);
}
