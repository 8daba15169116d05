import { expect, it } from 'vitest';
import { defineGene, testGenomes } from '../../../src/index.js';
import { onlyGenes, refusal } from '../../support/engine.js';

const genes = onlyGenes('advice', 'CurPos', 'InvPos', 'MktOrder', '>_volume');

it('counts the rules that a selection gives, and names the genes that it cannot use', () => {
  expect(testGenomes({ seed: 1, genome: { genes } }, { count: 100 })).toEqual({
    created: { unique: 2, duplicate: 98, invalid: 0, perSecond: expect.any(Number) },
    mutated: { succeeded: 2, failed: 0, perSecond: expect.any(Number) },
    averageSize: 3,
    averageDepth: 2,
    unusedGenes: ['>_volume'],
  });
});

it('counts rules that are too shallow, and mutations that fail', () => {
  expect(testGenomes({ genome: { genes, minInitialDepth: 3 } }, { count: 10 })).toMatchObject({
    created: { unique: 0, duplicate: 0, invalid: 10 },
    averageSize: 0,
  });
  const { mutated } = testGenomes({ genome: { genes: { ...genes, InvPos: false } } }, { count: 10 });
  expect(mutated).toMatchObject({ succeeded: 0, failed: 1 });
});

it("takes a user's genes, and custom inputs", () => {
  const own = [defineGene({ name: 'half', returns: 'Position', evaluate: () => 0.5 })];
  expect(testGenomes({ seed: 1, genome: { genes } }, { count: 100, genes: own }).created.unique).toBe(3);
  const settings = { seed: 1, genome: { maxInitialDepth: 3 } };
  const unused = (customInputs) => testGenomes(settings, { count: 100, customInputs }).unusedGenes;
  expect([unused(false).includes('custom'), unused(true).includes('custom')]).toEqual([false, true]);
});

it('finds a use for every gene of the default selection, and repeats for a seed', () => {
  const [first, second] = [1, 1].map((seed) => testGenomes({ seed }, { count: 3000 }));
  expect(first.unusedGenes).toEqual([]);
  expect([second.created.unique, second.averageSize]).toEqual([first.created.unique, first.averageSize]);
});

it('refuses a bad option, and a selection that builds nothing', () => {
  expect(refusal(() => testGenomes({}, { count: 0 }))).toMatch(/^USAGE_INVALID_OPTION: .*"count"/);
  expect(refusal(() => testGenomes({ genome: { genes: { advice: false } } }))).toMatch(/^CONFIG_GENE_SELECTION/);
});
