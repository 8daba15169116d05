import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Taken } from '../../../src/genome/layout.js';
import { internRule, ruleOf } from '../../../src/genome/rule.js';
import { ALL_GENES, mean, onlyGenes, shareOf, times } from '../../support/engine.js';
import { depthOf, genomeRig, isWellTyped, partsOf, reachableNodes, sizeOf } from '../../support/genomes.js';

const LONG = '(advice (pos Long LevUnit) (tflim Rmarket Bar))';
const SHORT = '(advice (pos Short LevUnit) (mrlim Vmarket Bar))';

it('makes well-typed genomes within the limits, each the same node as its rule built anew, and leaks none', () => {
  const limits = fc.record({
    maxSize: fc.integer({ min: 3, max: 120 }),
    maxDepth: fc.integer({ min: 5, max: 9 }),
    maxInitialDepth: fc.integer({ min: 2, max: 5 }),
    preferredCrossoverNodes: fc.constantFrom(2, 12),
  });
  fc.assert(
    fc.property(limits, fc.nat(), (settings, seed) => {
      const { graph, random, creator, cross, mutation } = genomeRig({ ...settings, genes: ALL_GENES }, seed);
      const pool = [];
      const admit = (genome) => {
        const rule = ruleOf(graph, genome);
        expect([isWellTyped(rule), sizeOf(rule) <= settings.maxSize, depthOf(rule) <= settings.maxDepth]).toEqual([
          true,
          true,
          true,
        ]);
        expect(internRule(graph, rule)).toBe(genome);
        pool.push(genome);
      };
      for (let first = 0; first < 10; first++) admit(creator.genome());
      for (let round = 0; round < 20; round++) {
        const parents = times(2, () => pool[random.below(pool.length)]);
        const children = cross(...parents)?.children;
        if (children) {
          children.forEach(admit);
          expect(children.some((child) => parents.includes(child))).toBe(false);
          const genesOf = (pair) => pair.flatMap((genome) => partsOf(ruleOf(graph, genome)).map(({ gene }) => gene));
          expect(genesOf(children).sort().join()).toBe(genesOf(parents).sort().join());
        }
        const mutant = mutation.mutate(parents[0]);
        expect(mutant).not.toBe(parents[0]);
        if (mutant !== 0) admit(mutant);
      }
      expect(graph.count).toBe(reachableNodes(graph, pool));
      for (const genome of pool) graph.release(genome);
      expect(graph.count).toBe(0);
    }),
    { numRuns: 40 },
  );
});

describe('creation', () => {
  it('reaches every initial depth, and no other', () => {
    const { graph, creator } = genomeRig({ minInitialDepth: 4, maxInitialDepth: 6 });
    expect(new Set(times(200, () => depthOf(ruleOf(graph, creator.genome()))))).toEqual(new Set([4, 5, 6]));
  });

  it('draws only selected genes, in proportion to their weights', () => {
    const { creator, textOf } = genomeRig({ genes: { ...onlyGenes('advice', 'MktOrder', 'CurPos'), InvPos: 3 } });
    const rules = times(4000, () => textOf(creator.genome()));
    expect(new Set(rules)).toEqual(new Set(['(advice CurPos MktOrder)', '(advice InvPos MktOrder)']));
    expect(Math.abs(shareOf(rules, (rule) => rule.includes('InvPos')) - 0.75)).toBeLessThan(0.03);
  });

  it('draws lags up to the longest, each doubling as often as the next', () => {
    const genes = onlyGenes('advice', 'CurPos', 'tflim', 'Rmarket', 'Bars');
    const { graph, creator } = genomeRig({ genes, longestDrawnLag: 15 });
    const lags = times(4000, () => ruleOf(graph, creator.genome()).args[1].args[1].value);
    expect(new Set(lags)).toEqual(new Set(times(15, (index) => index + 1)));
    for (const from of [1, 2, 4, 8])
      expect(Math.abs(shareOf(lags, (lag) => lag >= from && lag < 2 * from) - 0.25)).toBeLessThan(0.03);
  });
});

describe('crossover', () => {
  it('makes every swap of two unequal subtrees of one type, and no other', () => {
    const { cross, nodeOf, textOf } = genomeRig();
    const outcomes = times(200, () => {
      const { children, swapped } = cross(nodeOf(LONG), nodeOf(SHORT));
      return `${textOf(children[0])} ${swapped}`;
    });
    expect([...new Set(outcomes)].sort()).toEqual([
      '(advice (pos Long LevUnit) (mrlim Vmarket Bar)) 6',
      '(advice (pos Long LevUnit) (tflim Vmarket Bar)) 2',
      '(advice (pos Short LevUnit) (tflim Rmarket Bar)) 2',
      '(advice (pos Short LevUnit) (tflim Rmarket Bar)) 6',
    ]);
  });

  it('swaps the preferred number of nodes where it can, and fewer where it cannot', () => {
    const swapped = (preferredCrossoverNodes) => {
      const { cross, nodeOf } = genomeRig({ preferredCrossoverNodes });
      return mean(times(200, () => cross(nodeOf(LONG), nodeOf(SHORT))?.swapped ?? 0));
    };
    // Two of the four swaps above are of 6 nodes and two are of 2.
    expect(swapped(6)).toBeGreaterThan(5.9);
    expect(Math.abs(swapped(2) - 4)).toBeLessThan(0.5);
    expect(Math.abs(swapped(1000) - 4)).toBeLessThan(0.5);
  });

  it('gives up, leaving nothing behind, when every child is a parent or is taken', () => {
    const { graph, cross, mutation, nodeOf } = genomeRig();
    const [long, short, twin] = [LONG, SHORT, LONG.replace('Long', 'Short')].map((text) => nodeOf(text));
    const nodes = graph.count;
    const everything = { has: () => true };
    expect([mutation.mutate(long, everything), graph.count]).toEqual([0, nodes]);
    // The kernel still asks that set.
    expect([cross(long, twin), cross(long, short, Taken.Asked), graph.count]).toEqual([undefined, undefined, nodes]);
  });

  it('gives no child beyond limits that were lowered after the parents were made', () => {
    const { cross, nodeOf } = genomeRig({ maxDepth: 3, maxInitialDepth: 3 });
    const deep = nodeOf(`(if_advice (not (not (not IsMon))) ${LONG} ${SHORT})`);
    expect(times(50, () => cross(deep, nodeOf(SHORT))).filter(Boolean)).toEqual([]);
  });
});

it('mutates one subtree, with selected genes only', () => {
  const { mutation, nodeOf, textOf } = genomeRig({ genes: onlyGenes('Cash', 'MktOrder') });
  expect([...new Set(times(100, () => mutation.mutate(nodeOf(LONG))).filter(Boolean))].map(textOf).sort()).toEqual([
    '(advice (pos Cash LevUnit) (tflim Rmarket Bar))',
    '(advice (pos Long LevUnit) MktOrder)',
  ]);
});
