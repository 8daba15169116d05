import * as z from 'zod/mini';
import { withDefault } from '../../core/schema.js';
import type { OrderBookView } from '../../forecast/engine-view.js';
import { originBar } from '../period.js';
import { marketPath } from '../price-path.js';
import { computed, live, withGaps } from '../series-definition.js';
import { engineColumn } from './engine-column.js';
import { hurstSeries } from './hurst-series.js';
import { pathSeries } from './path-series.js';

const SUBJECT = "the virtual market's price";
const orders = withDefault(z.enum(['all', 'limit', 'market']), 'all', 'The kind of order to count.');
const relative = withDefault(z.boolean(), false, 'Whether to give the count as a fraction of the population.');

function orderCount(side: keyof OrderBookView, description: string) {
  return live('count', description, { orders, relative }, ({ engine }, params) => () => {
    const { orderBook, population } = engine;
    if (!orderBook || !population) return Number.NaN;
    const counts = orderBook[side];
    const count = params.orders === 'all' ? counts.limit + counts.market : counts[params.orders];
    return params.relative ? count / population.size : count;
  });
}

export const marketSeries = {
  barsProcessed: computed(
    'bars',
    "The bars since the model's start, which is the last warm-up bar.",
    {},
    (context) => (bar) => {
      const bars = bar - originBar(context, 'modelStart');
      return bars >= 0 ? bars : Number.NaN;
    },
  ),
  buyOrders: orderCount('buys', 'The buy orders before clearing.'),
  sellOrders: orderCount('sells', 'The sell orders before clearing.'),
  buyOrdersRemaining: orderCount('buysRemaining', 'The buy orders that clearing left unfilled, wholly or in part.'),
  sellOrdersRemaining: orderCount('sellsRemaining', 'The sell orders that clearing left unfilled, wholly or in part.'),
  price: engineColumn(
    'marketPrice',
    'price',
    'The clearing price of the auction held after this bar, which speaks of the next.',
  ),
  bid: withGaps(engineColumn('marketBid', 'price', 'The highest limit of the buy orders left after clearing, if any.')),
  ask: withGaps(engineColumn('marketAsk', 'price', 'The lowest limit of the sell orders left after clearing, if any.')),
  spread: withGaps(
    computed('fraction', '(Ask − bid) / clearing price, if both sides have orders left.', {}, ({ engine }) => (bar) => {
      const { marketBid, marketAsk, marketPrice } = engine.columns;
      return (marketAsk.at(bar) - marketBid.at(bar)) / marketPrice.at(bar);
    }),
  ),
  bestAgentsPrice: engineColumn(
    'bestAgentsPrice',
    'price',
    "The price at which the best agents' orders alone would clear.",
  ),
  consensusPrice: engineColumn(
    'consensusPrice',
    'price',
    "The price that the agents' skill-weighted vote points to, while the consensus is worked out.",
  ),
  volume: engineColumn('marketVolume', 'shares', 'The shares that agents bought plus those that they sold.'),
  trades: orderCount('trades', 'The orders that were filled, wholly or in part.'),
  ...pathSeries(marketPath, SUBJECT),
  hurstExponent: hurstSeries(marketPath, SUBJECT),
};
