import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Breeder } from '../../src/agents/breeder.js';
import { evolutionSettings } from '../../src/agents/settings.js';
import { grown } from '../../src/core/array-store.js';
import { sum, times } from '../support/engine.js';
import { genomeRig, reachableNodes } from '../support/genomes.js';

/** One cycle in which `count` agents, each of the generation of its slot, are all parents. */
function breed(count, chosen, { unique = true, seed = 1, rules = undefined } = {}) {
  const { graph, creator, nodeOf } = genomeRig({ minInitialDepth: 5 }, seed);
  const column = (make) => grown(Int32Array.from(times(count, make)), count, graph.kernel);
  const genome = column((slot) => (rules ? nodeOf(rules[slot % 2]) : creator.genome()));
  const slots = column((slot) => slot);
  const offspring = column(() => 0);
  const breeder = new Breeder(graph.kernel, count);
  breeder.breed({ genome, generation: slots, offspring }, slots, count, evolutionSettings.parse(chosen), unique);
  const born = (column) => Array.from(column.subarray(0, breeder.count));
  return {
    graph,
    breeder,
    genome,
    offspring: [...offspring],
    children: born(breeder.genomes),
    generations: born(breeder.generations),
  };
}

it('gives each pair two children, one generation after the later parent', () => {
  const { generations, offspring } = breed(6, {});
  expect(generations).toEqual([2, 2, 4, 4, 6, 6]);
  expect(offspring).toEqual([2, 2, 2, 2, 2, 2]);
});

it.each([0, 0.3, 1])('mutates children with the probability %d', (mutationProbability) => {
  const { breeder } = breed(1000, { mutationProbability });
  const slack = 4 * Math.sqrt((mutationProbability * (1 - mutationProbability)) / 1000);
  expect(Math.abs(breeder.mutations / breeder.count - mutationProbability)).toBeLessThanOrEqual(slack);
});

it("makes a share of newborns random: of generation 0, and nobody's offspring", () => {
  const { generations, offspring } = breed(1000, { randomShare: 0.3 });
  const bred = generations.filter((generation) => generation > 0).length;
  expect(Math.abs(bred / generations.length - 0.7)).toBeLessThan(0.06);
  expect(sum(offspring)).toBe(2 * bred);
});

it('averages the nodes that were swapped and that mutation put in', () => {
  // These parents can only swap one terminal for another.
  const rules = ['(advice CurPos MktOrder)', '(advice InvPos RndLim)'];
  const { breeder } = breed(10, { mutationProbability: 0 }, { unique: false, rules });
  expect([breeder.averageNodesCrossed, breeder.averageNodesMutated]).toEqual([1, Number.NaN]);
});

it('has fewer children rather than equal ones, when genomes are to be unique', () => {
  // These parents can have just one pair of children.
  const rules = ['(advice CurPos MktOrder)', '(advice InvPos RndLim)'];
  const births = (unique) => breed(10, { mutationProbability: 0 }, { unique, rules }).children.length;
  expect([births(true), births(false)]).toEqual([2, 10]);
});

it('keeps children apart from each other and from all parents, and holds no node but theirs', () => {
  const share = fc.constantFrom(0, 0.5, 1);
  const rules = ['(advice (pos Long LevUnit) (tflim Rmarket Bar))', '(advice (pos Short FullLev) (mrlim Vmarket 2))'];
  fc.assert(
    fc.property(fc.nat(), share, share, fc.boolean(), (seed, mutationProbability, randomShare, unique) => {
      const { graph, genome, children } = breed(80, { mutationProbability, randomShare }, { seed, unique, rules });
      const all = [...genome, ...children];
      if (unique) expect(new Set(all).size).toBe(2 + children.length);
      expect(graph.count).toBe(reachableNodes(graph, all));
      for (const held of all) graph.release(held);
      expect(graph.count).toBe(0);
    }),
    { numRuns: 40 },
  );
});
