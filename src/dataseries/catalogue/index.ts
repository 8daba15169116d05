import type * as z from 'zod/mini';
import type { Expect, SameShape } from '../../core/same-shape.js';
import type { BuiltInSeries } from '../built-in-series.generated.js';
import { logReturnMoments, marketPath, securityPath, simulatorPath } from '../price-path.js';
import type { LastingMeasure } from '../retired-totals.js';
import type { SeriesContext } from '../series-definition.js';
import { agentSeries } from './agent-series.js';
import { forecastSeries, outcomeCounts, scoresOf } from './forecast-series.js';
import { genesSeries } from './genes-series.js';
import { marketSeries } from './market-series.js';
import { barReturnPairs } from './open-regression.js';
import { populationSeries } from './population-series.js';
import { portfolioSecuritySeries, symbol } from './portfolio-series.js';
import { drawdownOf, squaredShortfalls } from './risk-series.js';
import { securitySeries } from './security-series.js';
import { simulationSeries } from './simulation-series.js';
import { simulatorSeries } from './simulator-series.js';
import { tradeSums } from './trade-series.js';

type InGroup<Group extends string, Series> = { [Name in keyof Series & string as `${Group}.${Name}`]: Series[Name] };

function inGroup<Group extends string, Series extends object>(group: Group, series: Series) {
  const entries = Object.entries(series).map(([name, definition]) => [`${group}.${name}`, definition]);
  return Object.fromEntries(entries) as InGroup<Group, Series>;
}

/** Every built-in series, by name. */
export const CATALOGUE = {
  ...inGroup('security', securitySeries),
  ...inGroup('market', marketSeries),
  ...inGroup('forecast', forecastSeries),
  ...inGroup('population', populationSeries),
  ...inGroup('genes', genesSeries),
  ...inGroup('agent', agentSeries),
  ...inGroup('simulator', simulatorSeries),
  ...inGroup('simulation', simulationSeries),
};

/** A portfolio's: those of the account, and of each security. Wealth may be given a symbol, as the others are. */
export const PORTFOLIO_CATALOGUE = {
  ...inGroup('security', portfolioSecuritySeries),
  ...inGroup('simulator', { ...simulatorSeries, wealth: { ...simulatorSeries.wealth, parameters: { symbol } } }),
};

type Catalogue = typeof CATALOGUE;
type ParametersByName<Entries extends Record<keyof Entries, { parameters: z.core.$ZodShape }>> = {
  [Name in keyof Entries]: { [Key in keyof Entries[Name]['parameters']]?: z.input<Entries[Name]['parameters'][Key]> };
};

/** Fails to compile when the generated type has fallen behind the catalogue. Run `npm run generate`. */
export type SeriesAreCurrent = Expect<
  SameShape<{ [Name in keyof BuiltInSeries]: BuiltInSeries[Name]['params'] }, ParametersByName<Catalogue>>
>;

/** The measures whose totals since a start outlive history. Their keys are part of the snapshot format. */
export function lastingMeasures(context: SeriesContext): LastingMeasure[] {
  const outcomes = outcomeCounts(context, scoresOf(context));
  const security = securityPath(context);
  const sinceModelStart = [outcomes, logReturnMoments(security), logReturnMoments(marketPath(context))];
  const sinceSimulatorStart = [
    outcomes,
    barReturnPairs(context),
    tradeSums(context),
    ...[security, simulatorPath(context)].flatMap((path) => [
      logReturnMoments(path),
      squaredShortfalls(context, path),
      drawdownOf(path),
    ]),
  ];
  return [
    ...sinceModelStart.map((measure) => ({ origin: 'modelStart' as const, measure })),
    ...sinceSimulatorStart.map((measure) => ({ origin: 'simulatorStart' as const, measure })),
  ];
}
