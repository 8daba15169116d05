import { computed, type SeriesContext } from '../definition.js';
import { period } from '../parameters.js';
import { overPeriod } from '../period.js';
import { marketPath, securityPath, simulatorPath } from '../price-path.js';
import type { LastingMeasure } from '../retired-totals.js';
import { Drawdown } from '../windows/drawdown.js';
import { Window } from '../windows/window.js';
import { engineColumn } from './column.js';
import { forecastSeries, outcomeCounts, scoresOf } from './forecast.js';
import { inGroup, pathSeries } from './path-series.js';

/** Every built-in series, by name. */
export const CATALOGUE = {
  'security.price': engineColumn('close', 'price', 'The closing price.'),
  ...inGroup('security', pathSeries(securityPath, 'the security')),
  'market.price': engineColumn('marketPrice', 'price', "The virtual market's clearing price."),
  ...inGroup('market', pathSeries(marketPath, 'the virtual market')),
  ...inGroup('forecast', forecastSeries),
  'population.creations': engineColumn('creations', 'count', 'The agents born at this bar.'),
  'simulator.wealth': computed('cash', "The simulator's wealth.", {}, (context) => simulatorPath(context).at),
  ...inGroup('simulator', pathSeries(simulatorPath, "the simulator's wealth")),
  'simulator.maxDrawdown': computed('fraction', 'The largest fall from a peak.', { period }, (context, params) => {
    const window = new Window(context, { create: () => new Drawdown(simulatorPath(context)) });
    return overPeriod(context, 'simulatorStart', params.period, ({ from, to }) => window.cover(from, to)?.value);
  }),
};

/** The measures whose totals since a start outlive history. Their keys are part of the snapshot format. */
export function lastingMeasures(context: SeriesContext): LastingMeasure[] {
  return [{ origin: 'modelStart', measure: outcomeCounts(context, scoresOf(context)) }];
}
