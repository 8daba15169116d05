import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { addExportOptions, exportRequestOf, parseSeriesWord } from '../../src/cli/export-options.js';
import { coded } from '../support/fake-view.js';

const requestFor = (words, inputs = []) =>
  exportRequestOf(addExportOptions(new Command()).parse(words, { from: 'user' }).opts(), inputs);

test.each([
  ['security.price', {}],
  ['a.b:period.bars=250:weighted=true', { period: { bars: 250 }, weighted: true }],
  ['a.b:period.from=2020-01-01T09:30,period.to=2020-02-01', { period: { from: '2020-01-01T09:30', to: '2020-02-01' } }],
  ['a.b:drift=-1e-3:gene=1', { drift: -0.001, gene: '1' }],
  ['a.b:gene=>=', { gene: '>=' }],
  ['a.b:constructor.prototype.x=1', { constructor: { prototype: { x: 1 } } }],
])('%s is read', (word, params) => {
  expect(JSON.stringify(parseSeriesWord(word).params)).toBe(JSON.stringify(params));
  expect({}.x).toBeUndefined();
});

test.each(['a.b:250', 'period=3', 'a.b:x=1:x=2', 'a.b:x=1:x.y=2', 'a.b:x..y=1', 'a.b:x.__proto__.y=1'])(
  '%s is refused',
  (word) => {
    expect(() => parseSeriesWord(word)).toThrow(coded('USAGE_SERIES', word));
  },
);

test('series may be separated by spaces or commas, and the flag repeated', () => {
  const request = requestFor([
    '--series',
    'a.b:x=1,y=2,c.d',
    'e.f:label=F',
    '--export',
    'out.csv',
    '--series',
    'g.h',
    '--export-dates',
    'us',
  ]);
  expect(request).toMatchObject({
    path: 'out.csv',
    dateFormat: 'us',
    columns: [{ name: 'a.b', params: { x: 1, y: 2 } }, { name: 'c.d' }, { name: 'e.f', label: 'F' }, { name: 'g.h' }],
  });
});

test('--export has default series, but --series needs a file', () => {
  expect(requestFor([])).toBeUndefined();
  expect(requestFor(['--export', 'out.csv']).columns).toContainEqual({ name: 'forecast.signal', params: {} });
  expect(() => requestFor(['--series', 'a.b'])).toThrow(coded('USAGE_SERIES', '--export'));
});

test('an input file is never the export, however its path is written', () => {
  const input = fileURLToPath(import.meta.url);
  expect(() => requestFor(['--export', relative('.', input)], [input])).toThrow(coded('USAGE_EXPORT'));
});

test('with sizing the default export says how much to hold, and named series stay as named', () => {
  const columnsOf = (flags, isSized) =>
    JSON.stringify(exportRequestOf({ export: 'out.csv', ...flags }, [], isSized).columns);
  expect(columnsOf({}, true)).toContain('forecast.exposure');
  expect(columnsOf({}, false)).not.toContain('forecast.exposure');
  expect(columnsOf({ series: ['security.price'] }, true)).not.toContain('forecast.exposure');
});
