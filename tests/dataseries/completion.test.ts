import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

const FILE = fileURLToPath(new URL('typed-by-a-user.ts', import.meta.url)).replaceAll('\\', '/');
const PREAMBLE = `
  import type { SeriesAccess } from '../../src/dataseries/series-access.js';
  import { defineSeries } from '../../src/dataseries/define-series.js';
  declare const model: SeriesAccess;
  const mine = defineSeries({ name: 'user.mine', params: { depth: 1 }, compute: () => 1 });
`;

/** What has been typed, with | for the cursor, and something that an editor must offer there. */
const COMPLETIONS = [
  [`model.value('|')`, 'simulator.maxDrawdown'],
  [`model.value('forecast.accuracy', { | })`, 'weighted'],
  [`model.subscribe('simulator.return', { interval: '|' }, () => {})`, 'quarter'],
  [`model.subscribe('population.ageDistribution', ({ value }) => value.|)`, 'histogram'],
  [`model.history('simulator.return', { period: { since: '|' } })`, 'simulatorStart'],
  [`model.value(mine, { | })`, 'depth'],
  [`model.table(['|'])`, 'forecast.signal'],
  [`model.table([{ name: 'forecast.error', params: { | } }])`, 'relative'],
];
const ACCEPTED = [`model.table([mine, 'user.mine', { name: mine, params: { depth: 2 } }])`];
const REFUSED = [
  `model.value('simulator.sharpe')`,
  `model.value('forecast.signal', { movingAverage: 3 })`,
  `model.table([{ name: 'forecast.error', params: { weighted: true } }])`,
];

const lines = [...COMPLETIONS.map(([typed]) => typed), ...ACCEPTED, ...REFUSED];
const text = `${PREAMBLE}${lines.join(';\n').replaceAll('|', '')}`;
const startOf = (line) => text.indexOf(line.replace('|', ''));
const editor = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => true,
  getScriptFileNames: () => [FILE],
  getScriptVersion: () => '1',
  getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(name === FILE ? text : (ts.sys.readFile(name) ?? '')),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
  getCompilationSettings: () => ({ strict: true, module: ts.ModuleKind.NodeNext, lib: ['lib.es2023.d.ts'], types: [] }),
});

test.each(COMPLETIONS)('at %s an editor offers %s', { timeout: 60_000 }, (typed, expected) => {
  const offered = editor.getCompletionsAtPosition(FILE, startOf(typed) + typed.indexOf('|'), {});
  expect(offered?.entries.map(({ name }) => name)).toContain(expected);
});

test('a wrong name or parameter is a type error', { timeout: 60_000 }, () => {
  const errors = editor.getSemanticDiagnostics(FILE).map(({ start = 0 }) => start);
  const hasError = (line) => errors.some((at) => at >= startOf(line) && at < startOf(line) + line.length);
  expect([...ACCEPTED, ...REFUSED].filter(hasError)).toEqual(REFUSED);
});
