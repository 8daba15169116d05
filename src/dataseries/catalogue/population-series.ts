import type { PopulationView } from '../../forecast/engine-view.js';
import { distributionOf } from '../distribution.js';
import { distribution, live, type SeriesUnit } from '../series-definition.js';
import { AGENT_MEASURES, type AgentMeasureName, measureAgents } from './agent-measures.js';
import { engineColumn } from './engine-column.js';

interface Tally {
  readonly mean: number;
  readonly standardDeviation: number;
  readonly min: number;
  readonly max: number;
}

/** Of the agents that have a value, in one pass. Sums are taken about the first value, to keep the variance accurate. */
function tallyOf(size: number, valueAt: (slot: number) => number): Tally {
  // Declared one by one: V8 boxes every update of a number that came from destructuring.
  let count = 0;
  let origin = 0;
  let offsets = 0;
  let squares = 0;
  let min = Infinity;
  let max = -Infinity;
  for (let slot = 0; slot < size; slot++) {
    const value = valueAt(slot);
    if (!Number.isFinite(value)) continue;
    if (count++ === 0) origin = value;
    if (value < min) min = value;
    if (value > max) max = value;
    offsets += value - origin;
    squares += (value - origin) * (value - origin);
  }
  const variance = Math.max(0, squares - (offsets * offsets) / count) / count;
  return { mean: origin + offsets / count, standardDeviation: Math.sqrt(variance), min, max };
}

function ofPopulation(unit: SeriesUnit, description: string, calculate: (population: PopulationView) => number) {
  return live(
    unit,
    description,
    {},
    ({ engine }) =>
      () =>
        engine.population ? calculate(engine.population) : Number.NaN,
  );
}

function sumOver({ size }: PopulationView, valueAt: (slot: number) => number): number {
  let sum = 0;
  for (let slot = 0; slot < size; slot++) sum += valueAt(slot);
  return sum;
}

function statistic(title: string, calculate: (tally: Tally) => number, unit?: SeriesUnit) {
  return (name: AgentMeasureName) => {
    const measure = AGENT_MEASURES[name];
    return live(unit ?? measure.unit, `${title} an agent's ${measure.phrase}.`, {}, (context) => () => {
      const { population } = context.engine;
      return population ? calculate(tallyOf(population.size, measure.prepare(population, context))) : Number.NaN;
    });
  };
}

const average = statistic('The mean of', (tally) => tally.mean);
const deviation = statistic('The standard deviation of', (tally) => tally.standardDeviation);
const relativeDeviation = statistic(
  'The standard deviation, over the mean, of',
  (tally) => tally.standardDeviation / tally.mean,
  'fraction',
);
const least = statistic('The minimum of', (tally) => tally.min);
const most = statistic('The maximum of', (tally) => tally.max);

function spread(name: AgentMeasureName) {
  const { unit, phrase } = AGENT_MEASURES[name];
  return distribution(
    unit,
    `The distribution of an agent's ${phrase}.`,
    {},
    (context) => () => distributionOf(measureAgents(context, name)),
  );
}

const totalCash = (population: PopulationView) => sumOver(population, (slot) => population.cash(slot));
const totalWealth = (population: PopulationView) => population.totalWealth();

export const populationSeries = {
  size: ofPopulation('count', 'The number of agents.', ({ size }) => size),
  averageAge: average('age'),
  ageDistribution: spread('age'),
  wealth: ofPopulation('cash', "All agents' wealth. Replacing agents changes it, so it shows no return.", totalWealth),
  averageWealth: ofPopulation(
    'cash',
    `The mean of an agent's ${AGENT_MEASURES.wealth.phrase}.`,
    (population) => totalWealth(population) / population.size,
  ),
  relativeStdevWealth: relativeDeviation('wealth'),
  wealthDistribution: spread('wealth'),
  cash: ofPopulation('cash', "All agents' cash.", totalCash),
  shares: ofPopulation('shares', "All agents' shares, with short positions negative.", (population) =>
    sumOver(population, (slot) => population.shares(slot)),
  ),
  position: ofPopulation(
    'fraction',
    "1 − all agents' cash / their wealth: the mean position, weighted by wealth.",
    (population) => 1 - totalCash(population) / totalWealth(population),
  ),
  stdevPosition: deviation('position'),
  positionDistribution: spread('position'),
  breedingFitnessDistribution: spread('breedingFitness'),
  breedingFitnessExcessDistribution: spread('breedingFitnessExcess'),
  replacementFitnessDistribution: spread('replacementFitness'),
  replacementFitnessExcessDistribution: spread('replacementFitnessExcess'),
  skillDistribution: spread('skill'),
  averageTradeDuration: average('tradeDuration'),
  relativeStdevTradeDuration: relativeDeviation('tradeDuration'),
  tradeDurationDistribution: spread('tradeDuration'),
  averageVolatility: average('volatility'),
  relativeStdevVolatility: relativeDeviation('volatility'),
  volatilityDistribution: spread('volatility'),
  averageBeta: average('beta'),
  stdevBeta: deviation('beta'),
  betaDistribution: spread('beta'),
  generationDistribution: spread('generation'),
  offspringDistribution: spread('offspring'),
  parents: ofPopulation('count', 'The living agents that have had offspring.', (population) =>
    sumOver(population, (slot) => Math.sign(population.offspring(slot))),
  ),
  terminations: engineColumn('terminations', 'count', 'The agents removed at this bar.'),
  creations: engineColumn('creations', 'count', 'The agents added at this bar.'),
  defaults: engineColumn('defaults', 'count', 'The agents that lost all their wealth at this bar.'),
  marginCalls: engineColumn('marginCalls', 'count', 'The agents made to cut a short position at this bar.'),
  averageGenomeSize: average('genomeSize'),
  minGenomeSize: least('genomeSize'),
  maxGenomeSize: most('genomeSize'),
  genomeSizeDistribution: spread('genomeSize'),
  averageGenomeDepth: average('genomeDepth'),
  minGenomeDepth: least('genomeDepth'),
  maxGenomeDepth: most('genomeDepth'),
  genomeDepthDistribution: spread('genomeDepth'),
  averageNodesCrossed: ofPopulation(
    'count',
    'The nodes that a child of this bar received in crossover, on average.',
    (population) => population.averageNodesCrossed,
  ),
  averageNodesMutated: ofPopulation(
    'count',
    'The nodes that a mutation of this bar inserted, on average.',
    (population) => population.averageNodesMutated,
  ),
  mutations: engineColumn('mutations', 'count', 'The children of this bar that were mutated.'),
};
