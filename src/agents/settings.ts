import * as z from 'zod';

const fraction = z.number().min(0).max(1);
const memory = z.int().min(10).max(1e6);
const position = z.number().min(-1).max(1);

const wealthSettings = z.strictObject({
  distribution: z
    .enum(['equal', 'pareto', 'maxwellBoltzmann'])
    .default('equal')
    .describe('How a new agent gets its wealth.'),
  amount: z
    .number()
    .min(1e-6)
    .max(1e15)
    .default(100_000)
    .describe(
      "In the security's currency: everyone's wealth (equal), the minimum (Pareto), or the root mean square (Maxwell-Boltzmann).",
    ),
  paretoIndex: z
    .number()
    .min(0.2)
    .max(100)
    .default(2)
    .describe('The Pareto index. The higher, the more even the wealth.'),
});

const positionSettings = z
  .strictObject({
    distribution: z
      .enum(['equal', 'uniform', 'gaussian'])
      .default('equal')
      .describe('How a new agent gets its position.'),
    mean: position.default(0).describe("As a fraction of wealth: everyone's position (equal), or the mean (Gaussian)."),
    standardDeviation: z
      .number()
      .min(0)
      .max(10)
      .default(0.3)
      .describe('Of the Gaussian, as a fraction of wealth. Draws are cut to ±1.'),
    min: position.default(-1).describe('The lowest uniform position, as a fraction of wealth.'),
    max: position.default(1).describe('The highest uniform position, as a fraction of wealth.'),
  })
  .refine(({ min, max }) => min <= max, { path: ['min'], error: 'it must not exceed population.position.max' });

export const populationSettings = z.strictObject({
  size: z.int().min(2).max(1_000_000).default(2000).describe('The number of agents. Fixed once the model is made.'),
  wealth: wealthSettings.prefault({}).describe('The wealth of new agents.'),
  position: positionSettings.prefault({}).describe('The position of new agents.'),
  positionStep: fraction
    .min(0.001)
    .default(0.2)
    .describe('The unit of positions, as a fraction of wealth. An agent places no order for less than half of it.'),
  fractionalShares: z.boolean().default(true).describe('Whether agents may trade parts of a share.'),
  fixedFee: z
    .number()
    .min(0)
    .max(1e15)
    .default(10)
    .describe("An agent's fee per trade, in the security's currency. A switch between long and short pays it twice."),
  variableFee: fraction.default(0).describe("An agent's fee as a fraction of the value traded."),
  priceBand: z
    .number()
    .min(0)
    .max(100)
    .default(0)
    .describe(
      'How far a limit price may lie from the last close, in standard deviations of the last 50 returns. 0 means any distance.',
    ),
});

export const evolutionSettings = z.strictObject({
  fitness: z
    .enum(['wealth', 'skill'])
    .default('wealth')
    .describe(
      "What agents are bred and replaced by: the return of their wealth, or their weight in the consensus, which they earn by foretelling the security's returns.",
    ),
  cycleLength: z.int().min(1).max(1e9).default(1).describe('Bars from one breeding to the next.'),
  eligibleShare: fraction
    .default(1)
    .describe('The fraction of agents of breeding age, drawn at random, that may breed or be replaced.'),
  minAge: z
    .int()
    .min(1)
    .max(1e9)
    .default(80)
    .describe('The breeding age, in bars. Breeding fitness is measured over as many bars, up to 250.'),
  parentShare: fraction
    .default(0.05)
    .describe('The fraction of eligible agents that become parents. As many of the worst are replaced.'),
  selection: z
    .enum(['truncation', 'tournament'])
    .default('truncation')
    .describe('Whether parents are the fittest of all, or each the fittest of a random group.'),
  tournamentSize: z.int().min(1).max(1000).default(10).describe('The number of agents in such a group.'),
  mutationProbability: fraction.default(0.1).describe("The chance that a child's rule is mutated."),
  randomShare: fraction.default(0).describe('The chance that a newborn gets a random rule in place of a bred one.'),
  skillMemory: memory
    .default(4000)
    .describe("For skill and the consensus: the bars over which an agent's record fades to 1/e."),
  shortSkillMemory: memory
    .default(60)
    .describe('The same, for the second record that each agent has, which follows a change of regime.'),
  sizePenalty: fraction
    .default(0.02)
    .describe(
      "For skill and the consensus: each node of its rule lowers a newborn's weight by the factor e to the minus this.",
    ),
});

export type PopulationSettings = z.output<typeof populationSettings>;
export type EvolutionSettings = z.output<typeof evolutionSettings>;
