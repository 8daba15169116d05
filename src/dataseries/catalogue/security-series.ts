import * as z from 'zod/mini';
import { MAX_CUSTOM_INPUTS } from '../../core/bar.js';
import { AdaptiveMarketError } from '../../core/errors.js';
import { integer, optional, withDefault } from '../../core/schema.js';
import { showValue } from '../../core/validate.js';
import { securityPath } from '../price-path.js';
import { computed, withGaps } from '../series-definition.js';
import { engineColumn } from './engine-column.js';
import { hurstSeries } from './hurst-series.js';
import { pathSeries } from './path-series.js';
import { riskSeries } from './risk-series.js';

const SUBJECT = 'the security';
const index = withDefault(
  integer({ min: 0, max: MAX_CUSTOM_INPUTS - 1 }),
  0,
  "The input's place in a bar's `custom` list, from 0.",
);
const name = optional(z.string(), "The input's name, which stands in for `index`.");

export const securitySeries = {
  price: engineColumn('close', 'price', 'The closing price.'),
  open: engineColumn('open', 'price', 'The opening price.'),
  high: engineColumn('high', 'price', 'The highest price.'),
  low: engineColumn('low', 'price', 'The lowest price.'),
  bid: withGaps(engineColumn('bid', 'price', 'The best bid at the close, if the bar has one.')),
  ask: withGaps(engineColumn('ask', 'price', 'The best ask at the close, if the bar has one.')),
  spread: withGaps(
    computed('fraction', '(Ask − bid) / close, if the bar has both.', {}, ({ engine }) => (bar) => {
      const { bid, ask, close } = engine.columns;
      return bid.at(bar) > 0 && ask.at(bar) > 0 ? (ask.at(bar) - bid.at(bar)) / close.at(bar) : Number.NaN;
    }),
  ),
  volume: engineColumn('volume', 'shares', 'The quantity traded.'),
  custom: computed('none', 'One of the custom inputs of the bars.', { index, name }, ({ engine }, params) => {
    const { custom, customNames = [] } = engine;
    if (params.name !== undefined && customNames.length > 0 && !customNames.includes(params.name)) {
      const message = `The model has no input ${showValue(params.name)}. Its inputs are ${customNames.join(', ')}.`;
      throw new AdaptiveMarketError('SERIES_INVALID_PARAMETER', message);
    }
    // The names come with the first bar, which may be after this.
    return (bar) =>
      custom[params.name === undefined ? params.index : customNames.indexOf(params.name)]?.at(bar) ?? Number.NaN;
  }),
  utcOffset: computed(
    'minutes',
    "How far the market's wall clock is ahead of UTC.",
    {},
    ({ engine }) =>
      (bar) =>
        engine.columns.utcOffset.at(bar) || 0,
  ),
  barsPerYear: computed(
    'bars',
    'The bars in a year, as the times of the bars so far show. Volatility and ratios are annualised by it.',
    {},
    ({ trading }) =>
      (bar) =>
        trading.calendar.barsPer('year', bar),
  ),
  ...pathSeries(securityPath, SUBJECT),
  hurstExponent: hurstSeries(securityPath, SUBJECT),
  ...riskSeries(securityPath, SUBJECT),
};
