import * as z from 'zod/mini';
import { withDefault } from '../../core/schema.js';
import { period } from '../parameters.js';
import { LastPassing, overPeriod } from '../period.js';
import { computed, type SeriesContext, type SeriesUnit } from '../series-definition.js';
import type { SeriesView } from '../series-view.js';
import { Sums } from '../windows/sums.js';
import { type Measure, Window } from '../windows/window.js';

const side = withDefault(z.enum(['both', 'long', 'short']), 'both', 'The trades to include.');

/** Each side has one sum for each of these, the long side's first. Returns and bars are weighted by size. */
const FIELDS = ['count', 'winners', 'sumOfReturns', 'grossProfit', 'grossLoss', 'barsHeld', 'size'] as const;

export function tradeSums({ trading }: SeriesView): Measure<Sums> {
  const search = new LastPassing();
  const write = (bar: number, sums: Float64Array) => {
    const { trades } = trading.simulator;
    const last = search.find(0, trades.length - 1, (index) => trades[index].exitBar <= bar);
    for (let index = last; index >= 0 && trades[index].exitBar === bar; index--) {
      const trade = trades[index];
      const { profit, size } = trade;
      const first = trade.side === 'long' ? 0 : FIELDS.length;
      const [gain, loss] = [Math.max(profit, 0), Math.max(-profit, 0)];
      const terms = [1, profit > 0 ? 1 : 0, size * trade.return, gain, loss, size * trade.barsHeld, size];
      for (let field = 0; field < terms.length; field++) sums[first + field] += terms[field];
    }
  };
  return { key: 'trades', create: (slides) => new Sums(2 * FIELDS.length, write, slides) };
}

function tradeStatistic(
  unit: SeriesUnit,
  description: string,
  calculate: (total: (field: (typeof FIELDS)[number]) => number) => number,
) {
  return computed(unit, description, { period, side }, (context: SeriesContext, params) => {
    const window = new Window(context, tradeSums(context));
    return overPeriod(context, 'simulatorStart', params.period, ({ from, to }) => {
      const sums = window.cover(from, to);
      if (!sums) return undefined;
      return calculate((field) => {
        const index = FIELDS.indexOf(field);
        return (
          (params.side === 'short' ? 0 : sums.sum(index)) +
          (params.side === 'long' ? 0 : sums.sum(FIELDS.length + index))
        );
      });
    });
  });
}

export const tradeSeries = {
  trades: tradeStatistic(
    'count',
    'The trades closed in the period, whenever they were opened. A partial sale counts as one.',
    (total) => total('count'),
  ),
  winningTrades: tradeStatistic('count', 'The closed trades with a profit after costs.', (total) => total('winners')),
  winRate: tradeStatistic(
    'fraction',
    'The share of closed trades with a profit after costs.',
    (total) => total('winners') / total('count'),
  ),
  averageTradeReturn: tradeStatistic(
    'fraction',
    'The mean return of closed trades after costs, weighted by their size.',
    (total) => total('sumOfReturns') / total('size'),
  ),
  profitFactor: tradeStatistic(
    'ratio',
    'The profits of closed trades divided by their losses. It needs a loss.',
    (total) => total('grossProfit') / total('grossLoss'),
  ),
  averageTradeDuration: tradeStatistic(
    'bars',
    'The mean time for which closed trades were held, weighted by their size.',
    (total) => total('barsHeld') / total('size'),
  ),
};
