import { expect, it } from 'vitest';
import { didYouMean, suggestNearest } from '../../src/core/nearest-match.js';

const NAMES = ['size', 'seed', 'mutationProbability', 'minAge', 'population'];

it.each([
  ['sise', 'size'],
  ['szie', 'size'],
  ['populaton', 'population'],
  ['MINAGE', 'minAge'],
  ['mutation', 'mutationProbability'],
  ['randomSeed', 'seed'],
])('takes "%s" for "%s"', (typed, meant) => {
  expect(didYouMean(typed, NAMES)).toBe(` Did you mean "${meant}"?`);
});

it.each(['colour', 'x', '', 'stopLoss', 'leverage'])('suggests nothing for "%s", which is near no name', (typed) => {
  expect(didYouMean(typed, NAMES)).toBe('');
});

it('can be asked for the nearest name however far off', () => {
  expect(didYouMean('stampede', ['size', 'mutationProbability'])).toBe('');
  expect(suggestNearest('stampede', ['size', 'mutationProbability'])).toBe(' Did you mean "size"?');
});

it('suggests nothing when no name is known', () => {
  expect(didYouMean('size', [])).toBe('');
});

it('compares only the start of a very long text', () => {
  expect(didYouMean(`population${'x'.repeat(1e6)}size`, NAMES)).toContain('"population"');
});
