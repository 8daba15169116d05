import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { geneReference } from '../../scripts/generate-gene-reference.js';
import { parseRule, printRule } from '../../src/index.js';

test('docs/genes.md is current (run `npx tsx scripts/generate-gene-reference.ts`)', () => {
  expect(readFileSync(new URL('../../docs/genes.md', import.meta.url), 'utf8')).toBe(geneReference());
});

test('its example is a valid rule', () => {
  const [example] = geneReference().match(/^\(advice .*/m);
  expect(printRule(parseRule(example))).toBe(example);
});
