import { expect, it } from 'vitest';
import { ruleOf } from '../../src/genome/rule.js';
import { ALL_GENES, times } from '../support/engine.js';
import { depthOf, genomeRig, reachableNodes, sizeOf } from '../support/genomes.js';

it('keeps one node for equal subtrees, until its last holder lets go', () => {
  const { graph, nodeOf, textOf } = genomeRig();
  const [long, short] = ['Long', 'Short'].map((side) => `(advice (pos ${side} LevUnit) (tflim Rmarket 3))`);
  const [first, again, other] = [nodeOf(long), nodeOf(long), nodeOf(short)];
  expect([again, graph.count]).toEqual([first, 10]);
  graph.release(first);
  expect([textOf(first), graph.count]).toEqual([long, 10]);
  graph.release(again);
  expect([textOf(other), graph.count]).toEqual([short, 7]);
  graph.release(other);
  expect(graph.count).toBe(0);
});

it('knows the size and depth of each genome, and finds it again, while it grows and reuses nodes', () => {
  const { graph, creator, nodeOf, textOf } = genomeRig({ genes: ALL_GENES, maxInitialDepth: 6 });
  const firstCapacity = graph.capacity;
  for (const genome of times(100, () => creator.genome())) graph.release(genome);
  const genomes = times(300, () => creator.genome());
  expect(graph.capacity).toBeGreaterThan(firstCapacity);
  expect(graph.count).toBe(reachableNodes(graph, genomes));
  for (const genome of genomes) {
    const rule = ruleOf(graph, genome);
    expect([nodeOf(textOf(genome)), graph.size(genome), graph.depth(genome)]).toEqual([
      genome,
      sizeOf(rule),
      depthOf(rule),
    ]);
  }
});

it('finds every genome again while others come and go in a table that stays nearly full', () => {
  const { graph, creator, nodeOf, textOf } = genomeRig({ genes: ALL_GENES });
  const { capacity } = graph;
  const genomes = [];
  for (let turn = 0; turn < 3000; turn++) {
    while (graph.count > 0.85 * capacity) graph.release(genomes.shift());
    genomes.push(creator.genome());
    const older = genomes[turn % genomes.length];
    expect(nodeOf(textOf(older))).toBe(older);
    graph.release(older);
  }
  expect([graph.capacity, graph.count]).toEqual([capacity, reachableNodes(graph, genomes)]);
});
