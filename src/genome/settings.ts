import * as z from 'zod/mini';
import { described, integer, optional, real, withDefault } from '../core/schema.js';
import { DEEPEST_GENOME, LARGEST_GENOME, MAX_LAG } from './layout.js';

const depth = integer({ min: 2, max: DEEPEST_GENOME });

/** A rule that is given as a tree has become text by the time that it is checked. */
export const ruleSetting = z.union([z.string(), z.object({ gene: described(z.string(), 'As `parseRule` gives it.') })]);

export const genomeSettings = z
  .strictObject({
    maxSize: withDefault(integer({ min: 3, max: LARGEST_GENOME }), 4096, 'The most nodes in a rule.'),
    maxDepth: withDefault(depth, 20, 'The most levels in a rule.'),
    minInitialDepth: withDefault(depth, 2, 'The fewest levels in a random rule.'),
    maxInitialDepth: withDefault(depth, 5, 'The most levels in a random rule, or in a subtree made by mutation.'),
    preferredCrossoverNodes: withDefault(
      integer({ min: 2, max: LARGEST_GENOME }),
      2,
      'The nodes that the two subtrees swapped in a crossover should have together, where that can be met.',
    ),
    unique: withDefault(
      z.boolean(),
      true,
      'Whether the first rules all differ, and children differ from the parents and children of their cycle.',
    ),
    longestDrawnLag: withDefault(
      integer({ min: 1, max: MAX_LAG }),
      30,
      'The most bars that the gene `Bars` draws. Short lags are drawn more often.',
    ),
    rules: optional(
      z.array(ruleSetting),
      'Rules of your own, as text or from `parseRule`, for the first agents. They then compete and breed like any other. Fixed once the model is made.',
    ),
    priors: optional(
      z.array(
        z.strictObject({
          rule: described(
            z.string(),
            'As text. A gene that names an input, as `inputyield:Carry` does, reads the input of that name, and the agent is idle without one.',
          ),
          sharpe: described(
            real({ min: -10, max: 10 }),
            'The yearly Sharpe ratio that a full position is taken to earn on one security, before costs.',
          ),
        }),
      ),
      'First agents that start with a weight in the forecast, which the bars then correct or overturn. They breed like any other. Fixed once the model is made.',
    ),
    genes: withDefault(
      z.record(
        z.string(),
        z.union([z.boolean(), real({ min: 0, max: 1000 })], 'expected true, false or a weight from 0 to 1000'),
      ),
      {},
      'Genes to switch on or off in new rules, by name. A number is a weight: true is 1, and 2 is drawn twice as often.',
    ),
  })
  .check(
    z.refine(({ minInitialDepth, maxInitialDepth }) => minInitialDepth <= maxInitialDepth, {
      path: ['minInitialDepth'],
      error: 'it must not exceed genome.maxInitialDepth',
    }),
    z.refine(({ maxInitialDepth, maxDepth }) => maxInitialDepth <= maxDepth, {
      path: ['maxInitialDepth'],
      error: 'it must not exceed genome.maxDepth',
    }),
  );

export type GenomeSettings = z.output<typeof genomeSettings>;
