import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ruleOf } from '../../src/genome/rule.js';
import { defineGene, parseRule, printRule } from '../../src/index.js';
import { ALL_GENES, refusal } from '../support/engine.js';
import { genomeRig } from '../support/genomes.js';

it('parses what it prints, at any width', () => {
  const { graph, creator } = genomeRig({ genes: ALL_GENES, maxInitialDepth: 7 });
  fc.assert(
    fc.property(fc.option(fc.nat(120), { nil: undefined }), (width) => {
      const rule = ruleOf(graph, creator.genome());
      expect(parseRule(printRule(rule, { width }))).toEqual(rule);
    }),
  );
});

it('reads a tree, and breaks only the parts that pass the width', () => {
  const rule = parseRule(' (advice\tCurPos\n(tflim (Rmarket) 12))');
  const leaf = (gene) => ({ gene, args: [] });
  expect(rule).toEqual({
    gene: 'advice',
    args: [leaf('CurPos'), { gene: 'tflim', args: [leaf('Rmarket'), { ...leaf('Bars'), value: 12 }] }],
  });
  expect(printRule(rule)).toBe('(advice CurPos (tflim Rmarket 12))');
  expect(printRule(rule, { width: 20 })).toBe('(advice\n  CurPos\n  (tflim Rmarket 12))');
});

it("knows a user's gene only when it is given", () => {
  const genes = [defineGene({ name: 'half', returns: 'Position', evaluate: () => 0.5 })];
  expect(printRule(parseRule('(advice half MktOrder)', { genes }))).toBe('(advice half MktOrder)');
  expect(refusal(() => parseRule('(advice half MktOrder)'))).toContain('unknown gene "half"');
});

it.each([
  ['', 'character 1 of the rule: expected a gene of type Advice, found the end'],
  ['(advice CurPos', 'character 15 of the rule: expected a gene of type Limit, found the end'],
  ['(advice Curpos MktOrder)', 'character 9 of the rule: unknown gene "Curpos". Did you mean "CurPos"?'],
  ['(advice Long MktOrder)', 'expected type Position, but "Long" gives Direction'],
  ['(advice pos MktOrder)', 'write (pos Direction Leverage)'],
  ['(advice CurPos MktOrder Bar)', 'expected ")" to close "advice", found "Bar"'],
  ['(advice CurPos MktOrder))', 'character 25 of the rule: expected the end'],
  ['(advice CurPos (tflim Rmarket 0))', 'from 1 to 250'],
  ['(advice CurPos (tflim Rmarket 251))', 'from 1 to 250'],
  ['(advice CurPos (tflim Rmarket Bars))', 'from 1 to 250'],
  [undefined, 'must be text'],
])('refuses to parse %j', (text, problem) => {
  const message = refusal(() => parseRule(text));
  expect(message).toMatch(/^GENE_SYNTAX/);
  expect(message).toContain(problem);
});

it('refuses nesting that would overflow the stack', () => {
  expect(refusal(() => parseRule(`(if_advice ${'(not '.repeat(100_000)}`))).toMatch(/^GENE_SYNTAX.*64 levels/);
});

it.each(['(advice CurPos MktOrder)', undefined, { slot: 0 }, { gene: 'advice', args: [null] }])(
  'refuses to print %j, which is no tree',
  (rule) => {
    expect(refusal(() => printRule(rule))).toMatch(/^GENE_SYNTAX.*tree/);
  },
);

it.each([{ width: Number.NaN }, { width: -1 }, { width: '80' }, 80])('refuses to print with %j', (options) => {
  const rule = parseRule('(advice (pos Long LevUnit) (tflim Rmarket Bar))');
  expect(() => printRule(rule, options)).toThrow(expect.objectContaining({ code: 'USAGE_INVALID_OPTION' }));
});
