/** The prices that can serve as the forecast. */
export const FORECAST_SOURCES = ['virtualMarket', 'bestAgents', 'consensus'] as const satisfies ForecastSource[];

/** A price that can serve as the forecast: the virtual market's, the best agents', or the consensus of all agents. */
export type ForecastSource = 'virtualMarket' | 'bestAgents' | 'consensus';

/** The history column that holds each source's price. */
export const SOURCE_COLUMNS = {
  virtualMarket: 'marketPrice',
  bestAgents: 'bestAgentsPrice',
  consensus: 'consensusPrice',
} as const satisfies Record<ForecastSource, string>;

/** The column of a source, or with none given that of the forecast in use. */
export function forecastColumnOf(source: ForecastSource | 'forecast' = 'forecast') {
  return source === 'forecast' ? 'forecast' : SOURCE_COLUMNS[source];
}
