import fc from 'fast-check';
import { expect, test } from 'vitest';
import { labelled, wrap, wrapIndented } from '../../../src/report/text/wrap.js';

const sentence = fc.array(fc.stringMatching(/^[a-z0-9.%]{1,30}$/), { minLength: 1, maxLength: 60, size: 'max' });

test('no line is over 80 columns, and no word is lost', () => {
  fc.assert(
    fc.property(sentence, (words) => {
      const text = words.join(' ');
      for (const wrapped of [wrap(text), wrapIndented(text, 6), labelled([[' '.repeat(20), text]])]) {
        expect(wrapped.split('\n').filter((line) => line.length > 80)).toEqual([]);
        expect(wrapped.trim().split(/\s+/)).toEqual(words);
      }
    }),
  );
});

test('a path and a p-value stay whole, and lines that fit stay as they are', () => {
  const path = `/${'folder/'.repeat(14)}q.csv`;
  expect(wrapIndented(`Cannot read ${path} now.`, 2)).toBe(`Cannot read\n  ${path}\n  now.`);
  expect(wrap(`${'x'.repeat(76)} p < 0.001`)).toBe(`${'x'.repeat(76)}\np < 0.001`);
  expect(wrap('a  b\n\n    at c')).toBe('a  b\n\n    at c');
});
