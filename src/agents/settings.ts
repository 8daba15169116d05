import * as z from 'zod/mini';
import { fraction, group, integer, real, withDefault } from '../core/schema.js';

const memory = integer({ min: 10, max: 1e6 });
const position = real({ min: -1, max: 1 });

const wealthSettings = z.strictObject({
  distribution: withDefault(
    z.enum(['equal', 'pareto', 'maxwellBoltzmann']),
    'equal',
    'How a new agent gets its wealth.',
  ),
  amount: withDefault(
    real({ min: 1e-6, max: 1e15 }),
    100_000,
    "In the security's currency: everyone's wealth (equal), the minimum (Pareto), or the root mean square (Maxwell-Boltzmann).",
  ),
  paretoIndex: withDefault(real({ min: 0.2, max: 100 }), 2, 'The Pareto index. The higher, the more even the wealth.'),
});

const positionSettings = z
  .strictObject({
    distribution: withDefault(z.enum(['equal', 'uniform', 'gaussian']), 'equal', 'How a new agent gets its position.'),
    mean: withDefault(position, 0, "As a fraction of wealth: everyone's position (equal), or the mean (Gaussian)."),
    standardDeviation: withDefault(
      real({ min: 0, max: 10 }),
      0.3,
      'Of the Gaussian, as a fraction of wealth. Draws are cut to ±1.',
    ),
    min: withDefault(position, -1, 'The lowest uniform position, as a fraction of wealth.'),
    max: withDefault(position, 1, 'The highest uniform position, as a fraction of wealth.'),
  })
  .check(
    z.refine(({ min, max }) => min <= max, { path: ['min'], error: 'it must not exceed population.position.max' }),
  );

export const populationSettings = z.strictObject({
  size: withDefault(integer({ min: 2, max: 1_000_000 }), 2000, 'The number of agents. Fixed once the model is made.'),
  wealth: group(wealthSettings, 'The wealth of new agents.'),
  position: group(positionSettings, 'The position of new agents.'),
  positionStep: withDefault(
    real({ min: 0.001, max: 1 }),
    0.2,
    'The unit of positions, as a fraction of wealth. An agent places no order for less than half of it.',
  ),
  fractionalShares: withDefault(z.boolean(), true, 'Whether agents may trade parts of a share.'),
  fixedFee: withDefault(
    real({ min: 0, max: 1e15 }),
    10,
    "An agent's fee per trade, in the security's currency. A switch between long and short pays it twice.",
  ),
  variableFee: withDefault(fraction, 0, "An agent's fee as a fraction of the value traded."),
  priceBand: withDefault(
    real({ min: 0, max: 100 }),
    0,
    'How far a limit price may lie from the last close, in standard deviations of the last 50 returns. 0 means any distance.',
  ),
});

export const evolutionSettings = z.strictObject({
  fitness: withDefault(
    z.enum(['wealth', 'skill', 'regression']),
    'wealth',
    "What agents are bred and replaced by: the return of their wealth; their weight in the consensus, which they earn by foretelling the security's returns; or what they add to a regression on all their past calls, on which children are tried before birth. It cannot change to or from `regression`.",
  ),
  cycleLength: withDefault(integer({ min: 1, max: 1e9 }), 1, 'Bars from one breeding to the next.'),
  eligibleShare: withDefault(
    fraction,
    1,
    'The fraction of agents of breeding age, drawn at random, that may breed or be replaced.',
  ),
  minAge: withDefault(
    integer({ min: 1, max: 1e9 }),
    80,
    'The breeding age, in bars. Breeding fitness is measured over as many bars, up to 250.',
  ),
  parentShare: withDefault(
    fraction,
    0.05,
    'The fraction of eligible agents that become parents. As many of the worst are replaced.',
  ),
  selection: withDefault(
    z.enum(['truncation', 'tournament']),
    'truncation',
    'Whether parents are the fittest of all, or each the fittest of a random group.',
  ),
  tournamentSize: withDefault(integer({ min: 1, max: 1000 }), 10, 'The number of agents in such a group.'),
  mutationProbability: withDefault(fraction, 0.1, "The chance that a child's rule is mutated."),
  randomShare: withDefault(fraction, 0, 'The chance that a newborn gets a random rule in place of a bred one.'),
  skillMemory: withDefault(
    memory,
    4000,
    "For skill and the consensus: the bars over which an agent's record fades to 1/e.",
  ),
  shortSkillMemory: withDefault(
    memory,
    60,
    'The same, for the second record that each agent has, which follows a change of regime.',
  ),
  sizePenalty: withDefault(
    fraction,
    0.02,
    "For skill and the consensus: each node of its rule lowers a newborn's weight by the factor e to the minus this.",
  ),
});

export type PopulationSettings = z.output<typeof populationSettings>;
export type EvolutionSettings = z.output<typeof evolutionSettings>;
