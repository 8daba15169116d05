import type { Bar } from '../core/bar.js';
import { AdaptiveMarketError } from '../core/errors.js';

/** An adapter's refusal of a row whose prices are null, as APIs give for a holiday. */
export class NoPriceError extends AdaptiveMarketError {
  constructor(message: string) {
    super('QUOTE_BAR_INVALID', message);
  }
}

/** The bar that an adapter makes of an item, or none for a null row. */
export function barsOfItem<Item>(item: Item, toBar: (item: Item) => Bar): Bar[] {
  try {
    return item === null ? [] : [toBar(item)];
  } catch (error) {
    if (error instanceof NoPriceError) return [];
    throw error;
  }
}
