import * as z from 'zod';
import { MAX_LAG } from './layout.js';

/** A node counts its descendants of each type in 16 bits. */
export const LARGEST_GENOME = 65_535;
export const DEEPEST_GENOME = 64;

const depth = z.int().min(2).max(DEEPEST_GENOME);

export const genomeSettings = z
  .strictObject({
    maxSize: z.int().min(3).max(LARGEST_GENOME).default(4096).describe('The most nodes in a rule.'),
    maxDepth: depth.default(20).describe('The most levels in a rule.'),
    minInitialDepth: depth.default(2).describe('The fewest levels in a random rule.'),
    maxInitialDepth: depth.default(5).describe('The most levels in a random rule, or in a subtree made by mutation.'),
    preferredCrossoverNodes: z
      .int()
      .min(2)
      .max(LARGEST_GENOME)
      .default(2)
      .describe('The nodes that the two subtrees swapped in a crossover should have together, where that can be met.'),
    unique: z
      .boolean()
      .default(true)
      .describe(
        'Whether the first rules all differ, and children differ from the parents and children of their cycle.',
      ),
    longestDrawnLag: z
      .int()
      .min(1)
      .max(MAX_LAG)
      .default(30)
      .describe('The most bars that the gene `Bars` draws. Short lags are drawn more often.'),
    genes: z
      .record(
        z.string(),
        z.union([z.boolean(), z.number().min(0).max(1000)], 'expected true, false or a weight from 0 to 1000'),
      )
      .default({})
      .describe(
        'Genes to switch on or off in new rules, by name. A number is a weight: true is 1, and 2 is drawn twice as often.',
      ),
  })
  .refine(({ minInitialDepth, maxInitialDepth }) => minInitialDepth <= maxInitialDepth, {
    path: ['minInitialDepth'],
    error: 'it must not exceed genome.maxInitialDepth',
  })
  .refine(({ maxInitialDepth, maxDepth }) => maxInitialDepth <= maxDepth, {
    path: ['maxInitialDepth'],
    error: 'it must not exceed genome.maxDepth',
  });

export type GenomeSettings = z.output<typeof genomeSettings>;
