import { AdaptiveMarketError } from '../../core/errors.js';
import { integer, withDefault } from '../../core/schema.js';
import { live } from '../series-definition.js';
import { AGENT_MEASURES, type AgentMeasure, type AgentMeasureName } from './agent-measures.js';

const slot = withDefault(
  integer({ min: 0 }),
  0,
  "The agent's place in the population, from 0. A newborn takes over the slot of the agent that it replaces.",
);

function seriesOf({ unit, phrase, prepare }: AgentMeasure) {
  return live(unit, `One agent's ${phrase}.`, { slot }, (context, params) => {
    const size = context.engine.population?.size ?? Infinity;
    if (params.slot >= size) {
      throw new AdaptiveMarketError(
        'SERIES_INVALID_PARAMETER',
        `There is no agent in slot ${params.slot}. Use a slot from 0 to ${size - 1}.`,
      );
    }
    return () => {
      const { population } = context.engine;
      return population && params.slot < population.size ? prepare(population, context)(params.slot) : Number.NaN;
    };
  });
}

export const agentSeries = Object.fromEntries(
  Object.entries(AGENT_MEASURES).map(([name, measure]) => [name, seriesOf(measure)]),
) as Record<AgentMeasureName, ReturnType<typeof seriesOf>>;
