import { expect, it } from 'vitest';
import { didYouMean } from '../../src/core/nearest-match.js';

const NAMES = ['size', 'seed', 'mutationProbability', 'minAge', 'population'];

it.each([
  ['sise', 'size'],
  ['populaton', 'population'],
  ['MINAGE', 'minAge'],
  ['mutation', 'mutationProbability'],
  ['randomSeed', 'seed'],
])('takes "%s" for "%s"', (typed, meant) => {
  expect(didYouMean(typed, NAMES)).toBe(` Did you mean "${meant}"?`);
});

it('suggests nothing when no name is known', () => {
  expect(didYouMean('size', [])).toBe('');
});

it('compares only the start of a very long text', () => {
  expect(didYouMean(`population${'x'.repeat(1e6)}size`, NAMES)).toContain('"population"');
});
