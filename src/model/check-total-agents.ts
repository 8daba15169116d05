import { AdaptiveMarketError } from '../core/errors.js';

/** At 3 kB each, they take about 30 GB. */
const MOST_AGENTS = 10_000_000;

/** For models that are stepped as one. `count` is what their number is called, such as "runs". */
export function checkTotalAgents(models: number, populationSize: number, count: string): void {
  if (models * populationSize <= MOST_AGENTS) return;
  throw new AdaptiveMarketError(
    'CONFIG_INVALID',
    `${models} ${count} with a population.size of ${populationSize} are more than ${MOST_AGENTS} agents. Lower one of the two.`,
  );
}
