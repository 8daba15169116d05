import fc from 'fast-check';
import { expect, it } from 'vitest';
import { CellSplitter } from '../../../src/quotes/csv/cell-splitter.js';

it.each([
  [',', 'a, b ,,', ['a', 'b', '', '']],
  [',', ',"1,234.5" , "say ""x""",""', ['', '1,234.5', 'say "x"', '']],
  [',', '12" pipe,"1,5"', ['12" pipe', '1,5']],
  ['\t', '\t"a"\t\t"b"\t', ['', 'a', '', 'b', '']],
  [',', '="007",="1,234"', ['007', '1,234']],
  ['|', `'007|"a|b"`, ['007', 'a|b']],
  [' ', ' "Mar 15"   10 ', ['Mar 15', '10']],
])('cuts at %j the record %j', (delimiter, text, cells) => {
  expect(new CellSplitter(delimiter).splitStrictly(text)).toEqual(cells);
});

it.each([
  ['a,"b, and', 'open', ['a', 'b', 'and']],
  ['"Apple "Inc"","1,234.5"', 'stray', ['Apple Inc', '1,234.5']],
  ['"a"b,"1,5"', 'stray', ['ab', '1,5']],
])('finds the quotes of %j %s, and can leave them out', (text, fault, cells) => {
  const splitter = new CellSplitter(',');
  expect([splitter.splitStrictly(text), splitter.split(text)]).toEqual([fault, cells]);
});

it('gives back any cells that were quoted, and some cells for any text', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a1 ,;\t|"=') });
  const property = fc.property(fc.array(text, { minLength: 1 }), fc.constantFrom(...',;\t|'), (cells, delimiter) => {
    const splitter = new CellSplitter(delimiter);
    const record = cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(delimiter);
    const wanted = cells.map((cell) => cell.trim());
    expect([splitter.splitStrictly(record), splitter.split(record)]).toEqual([wanted, wanted]);
    expect(splitter.split(cells.join(delimiter))).toBeInstanceOf(Array);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
