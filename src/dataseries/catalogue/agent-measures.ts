import { log, pow } from '../../core/portable-math.js';
import type { PopulationView } from '../../forecast/engine-view.js';
import { returnBetween, securityPath } from '../price-path.js';
import type { SeriesUnit } from '../series-definition.js';
import type { SeriesView } from '../series-view.js';
import { LEAST_BETA_SAMPLES } from './open-regression.js';

/** An agent's wealth is known for so many bars back. Its volatility and beta look no further. */
export const REMEMBERED_BARS = 250;
/** Closes whose weight in a smoothed price is below this make no difference to a double. */
const NEGLIGIBLE_WEIGHT = 1e-17;

/** One number for each agent, as things stand. */
export interface AgentMeasure {
  readonly unit: SeriesUnit;
  /** A noun phrase that follows "an agent's". */
  readonly phrase: string;
  /** Does the work that all agents share. The result holds for the present bar only. */
  prepare(population: PopulationView, view: SeriesView): (slot: number) => number;
}

function measure(unit: SeriesUnit, phrase: string, prepare: AgentMeasure['prepare']): AgentMeasure {
  return { unit, phrase, prepare };
}

type Field = {
  [Key in keyof PopulationView]: PopulationView[Key] extends (slot: number) => number ? Key : never;
}[keyof PopulationView];

function field(name: Field, unit: SeriesUnit, phrase: string): AgentMeasure {
  return measure(unit, phrase, (population) => population[name].bind(population));
}

/**
 * The close at `bar`, smoothed as an agent's wealth is: from its price at birth on. So an agent that only holds the
 * security has no excess return. Beyond history the oldest close stands in.
 */
function smoothedCloses({ engine }: SeriesView, population: PopulationView, bar: number) {
  const weight = 2 / (population.fitnessSmoothing + 1);
  const sums = [0];
  const remaining = [1];
  for (let back = 0; remaining[back] > NEGLIGIBLE_WEIGHT; back++) {
    sums.push(sums[back] + weight * remaining[back] * engine.columns.close.at(Math.max(bar - back, engine.firstBar)));
    remaining.push(remaining[back] * (1 - weight));
  }
  return (slot: number) => {
    const age = Math.min(population.age(slot) - (engine.lastBar - bar), sums.length - 1);
    return sums[age] + remaining[age] * population.birthPrice(slot);
  };
}

function cumulativeReturn(population: PopulationView, slot: number): number {
  return population.wealth(slot) / population.initialWealth(slot) - 1;
}

function volatility(population: PopulationView, { trading }: SeriesView) {
  const barsPerYear = trading.calendar.barsPer('year');
  return (slot: number) => {
    const bars = Math.min(population.age(slot), REMEMBERED_BARS);
    if (bars < LEAST_BETA_SAMPLES) return Number.NaN;
    let squares = 0;
    for (let back = 0, later = population.pastWealth(slot, 0); back < bars; back++) {
      const earlier = population.pastWealth(slot, back + 1);
      const logReturn = log(later / earlier);
      squares += logReturn * logReturn;
      later = earlier;
    }
    return Math.sqrt((barsPerYear * squares) / (bars - 1));
  };
}

function beta(population: PopulationView, view: SeriesView) {
  const { lastBar, firstBar } = view.engine;
  const path = securityPath(view);
  const returns = new Float64Array(Math.min(REMEMBERED_BARS, lastBar - firstBar)).map((_, back) =>
    returnBetween(path, lastBar - back - 1, lastBar - back),
  );
  return (slot: number) => {
    const bars = Math.min(population.age(slot), returns.length);
    if (bars < LEAST_BETA_SAMPLES) return Number.NaN;
    let total = 0;
    let covariance = 0;
    let variance = 0;
    for (let back = 0; back < bars; back++) total += returns[back];
    for (let back = 0, later = population.pastWealth(slot, 0); back < bars; back++) {
      const earlier = population.pastWealth(slot, back + 1);
      const deviation = returns[back] - total / bars;
      covariance += deviation * (later / earlier - 1);
      variance += deviation * deviation;
      later = earlier;
    }
    return covariance / variance;
  };
}

export const AGENT_MEASURES = {
  age: field('age', 'bars', 'age'),
  wealth: field('wealth', 'cash', 'wealth (cash plus shares at the last close)'),
  cash: field('cash', 'cash', 'cash'),
  shares: field('shares', 'shares', 'shares (negative when short)'),
  position: field('position', 'fraction', 'position (the value of its shares as a fraction of its wealth)'),
  cumulativeReturn: measure(
    'fraction',
    'return since birth',
    (population) => (slot) => cumulativeReturn(population, slot),
  ),
  cumulativeExcessReturn: measure('fraction', "return since birth minus the security's", (population, { engine }) => {
    const close = engine.columns.close.at(engine.lastBar);
    return (slot) => cumulativeReturn(population, slot) - (close / population.birthPrice(slot) - 1);
  }),
  breedingFitness: field('breedingFitness', 'fraction', 'breeding fitness (the recent return of its smoothed wealth)'),
  breedingFitnessExcess: measure(
    'fraction',
    "breeding fitness minus that of the security's smoothed price",
    (population, view) => {
      const now = smoothedCloses(view, population, view.engine.lastBar);
      const before = smoothedCloses(view, population, view.engine.lastBar - population.fitnessSpan);
      return (slot) => population.breedingFitness(slot) - (now(slot) / before(slot) - 1);
    },
  ),
  replacementFitness: field(
    'replacementFitness',
    'fraction',
    'replacement fitness (the return per bar of its smoothed wealth since birth)',
  ),
  replacementFitnessExcess: measure(
    'fraction',
    "replacement fitness minus that of the security's smoothed price",
    (population, view) => {
      const now = smoothedCloses(view, population, view.engine.lastBar);
      return (slot) =>
        population.replacementFitness(slot) -
        (pow(now(slot) / population.birthPrice(slot), 1 / population.age(slot)) - 1);
    },
  ),
  skill: field('skill', 'ratio', 'skill (the logarithm of its weight in the consensus, while that is worked out)'),
  transactions: field('transactions', 'count', 'transactions since birth'),
  tradeDuration: measure(
    'bars',
    'trade duration (its age per transaction, once it has one)',
    (population) => (slot) => population.age(slot) / population.transactions(slot),
  ),
  volatility: measure(
    'fraction',
    'annual volatility (over its last 250 bars, about a mean of 0, from age 20)',
    volatility,
  ),
  beta: measure('ratio', 'beta (over its last 250 bars, from age 20)', beta),
  generation: field('generation', 'count', 'generation (0 for a random genome)'),
  offspring: field('offspring', 'count', 'offspring (dead or alive)'),
  genomeSize: field('genomeSize', 'count', 'genome size'),
  genomeDepth: field('genomeDepth', 'count', 'genome depth'),
};

export type AgentMeasureName = keyof typeof AGENT_MEASURES;

/** The measure for every agent, by slot. It is not finite where an agent has none, and empty during warm-up. */
export function measureAgents(view: SeriesView, name: AgentMeasureName): Float64Array {
  const { population } = view.engine;
  if (!population) return new Float64Array(0);
  const valueAt = AGENT_MEASURES[name].prepare(population, view);
  const values = new Float64Array(population.size);
  for (let slot = 0; slot < values.length; slot++) values[slot] = valueAt(slot);
  return values;
}
