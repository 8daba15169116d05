import type { Column } from '../core/history.js';
import type { SimulatorSettings } from './settings.js';

export type FillTiming = SimulatorSettings['fill'];

/** The quote at which an order is filled that was placed after the bar before `bar` had closed. */
export function quoteForOrder(fill: FillTiming, bar: number, prices: { open: Column; close: Column }): number {
  if (fill === 'close') return prices.close.at(bar - 1);
  const open = prices.open.at(bar);
  return fill === 'nextOpen' && open > 0 ? open : prices.close.at(bar);
}
