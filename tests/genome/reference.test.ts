import { expect, test } from 'vitest';
import { geneReference } from '../../scripts/generators/gene-reference.js';
import { parseRule, printRule } from '../../src/index.js';

test('the example in docs/genes.md is a valid rule', () => {
  const [example] = geneReference().match(/^\(advice .*/m);
  expect(printRule(parseRule(example))).toBe(example);
});
