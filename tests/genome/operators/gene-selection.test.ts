import { expect, it } from 'vitest';
import { dailyBars } from '../../support/bars.js';
import { agentsOf, onlyGenes, refusal, smallModel } from '../../support/engine.js';
import { stepAll } from '../../support/snapshots.js';

const SIX_RULES = onlyGenes('advice', 'CurPos', 'InvPos', 'RndPos', 'MktOrder', 'RndLim');

it.each([
  [{ genes: { advice: false } }, /^CONFIG_GENE_SELECTION: .*every rule needs the gene "advice"/],
  [{ genes: { CurPos: false, pos: false } }, /^CONFIG_GENE_SELECTION: .*no Position can be made/],
  [{ genes: { Bar: false } }, /^CONFIG_GENE_SELECTION: .*no Limit can be made/],
  [{ maxInitialDepth: 2 }, /^CONFIG_GENE_SELECTION: .*at most 2 levels: no Limit .*maxInitialDepth/],
  [{ maxSize: 4 }, /^CONFIG_GENE_SELECTION: .*need 5 nodes/],
  [{ genes: SIX_RULES }, /^CONFIG_GENE_SELECTION: .*only 6 different rules, for 60 agents/],
  [{ genes: SIX_RULES, unique: false, minInitialDepth: 3 }, /^CONFIG_GENE_SELECTION: .*do not reach 3 levels/],
  [{ genes: { rsi: true } }, /^CONFIG_UNKNOWN: Unknown gene "rsi" .*Did you mean "rsi[<>]=/],
  [{ genes: { Bar: -1 } }, /^CONFIG_INVALID: .*"genome.genes.Bar"/],
])('refuses a selection that cannot work: %#', (genome, message) => {
  expect(refusal(() => smallModel({ genome }))).toMatch(message);
});

it('gives every agent its own rule when there are just enough, and lets them share when uniqueness is off', () => {
  const distinctRules = (size, unique) => {
    const model = smallModel({ population: { size }, genome: { genes: SIX_RULES, unique } });
    stepAll(model, dailyBars(20));
    return new Set(agentsOf(model).map(({ rule }) => rule)).size;
  };
  expect([distinctRules(6, true), distinctRules(60, false)]).toEqual([6, 6]);
});

it('applies a change during a run to new subtrees only', () => {
  const bars = dailyBars(80);
  const model = smallModel({ evolution: { mutationProbability: 1, parentShare: 0.2 } });
  stepAll(model, bars.slice(0, 40));
  const before = agentsOf(model);
  expect(before.some(({ rule }) => rule.includes('FullLev'))).toBe(false);
  model.configure({ genome: { genes: { FullLev: true, LevUnit: false } } });
  expect(agentsOf(model)).toEqual(before);
  stepAll(model, bars.slice(40));
  expect(agentsOf(model).some(({ rule }) => rule.includes('FullLev'))).toBe(true);
});
