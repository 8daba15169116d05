import { AdaptiveMarketError } from '../../core/errors.js';
import { integer, optional, withDefault } from '../../core/schema.js';
import type { PopulationView } from '../../forecast/engine-view.js';
import { live } from '../series-definition.js';
import type { SeriesView } from '../series-view.js';
import { AGENT_MEASURES, type AgentMeasure, type AgentMeasureName, REMEMBERED_BARS } from './agent-measures.js';

const slot = withDefault(
  integer({ min: 0 }),
  0,
  "The agent's place in the population, from 0. A newborn takes over the slot of the agent that it replaces.",
);

const barsAgo = optional(
  integer({ min: 0, max: REMEMBERED_BARS }),
  "Its wealth so many bars before, ahead of that bar's auction. Every agent remembers it from birth, with no recording.",
);

type Read = (population: PopulationView) => number;

function openSlot({ engine }: SeriesView, slot: number, read: Read) {
  const size = engine.population?.size ?? Infinity;
  if (slot >= size) {
    throw new AdaptiveMarketError(
      'SERIES_INVALID_PARAMETER',
      `There is no agent in slot ${slot}. Use a slot from 0 to ${size - 1}.`,
    );
  }
  return () => (engine.population && slot < engine.population.size ? read(engine.population) : Number.NaN);
}

function seriesOf({ unit, phrase, prepare }: AgentMeasure) {
  return live(unit, `One agent's ${phrase}.`, { slot }, (context, params) =>
    openSlot(context, params.slot, (population) => prepare(population, context)(params.slot)),
  );
}

const measures = Object.fromEntries(
  Object.entries(AGENT_MEASURES).map(([name, measure]) => [name, seriesOf(measure)]),
) as Record<AgentMeasureName, ReturnType<typeof seriesOf>>;

export const agentSeries = {
  ...measures,
  wealth: live('cash', measures.wealth.description, { slot, barsAgo }, (context, params) =>
    openSlot(context, params.slot, (population) =>
      params.barsAgo ? population.pastWealth(params.slot, params.barsAgo) : population.wealth(params.slot),
    ),
  ),
};
