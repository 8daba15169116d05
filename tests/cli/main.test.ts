import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { dailyBars } from '../support/bars.js';
import { commandFolder, quoteText } from '../support/command.js';

const tooWide = (text) => text.split('\n').filter((line) => line.length > 80);

test('it has a version, and help with examples and exit codes', () => {
  const { run } = commandFolder();
  expect(run('--version').stdout).toBe(`${manifest.version}\n`);
  expect(run('--help')).toMatchObject({ status: 0, stdout: expect.stringMatching(/Examples:.*Exit codes:/s) });
});

test("every command's help fits 80 columns and has examples, which use only flags that it has", () => {
  const { run } = commandFolder();
  const help = run('--help').stdout;
  expect(tooWide(help)).toEqual([]);
  const names = help.match(/(?<=^ {2})\w+(?= \[options\])/gm);
  expect(names).toEqual(expect.arrayContaining(['run', 'update', 'view', 'batch', 'worker']));
  for (const name of names) {
    const [usage, examples = ''] = run(`${name} --help`).stdout.split('Examples:');
    expect(tooWide(usage + examples), name).toEqual([]);
    const own = examples.split('\n').filter((line) => line.includes(`adaptive-market ${name}`));
    expect(own, name).not.toEqual([]);
    for (const flag of own.join(' ').match(/--[\w-]+/g) ?? []) expect(usage).toContain(`  ${flag} `);
  }
});

test.each([
  ['quotes.csv', 2],
  ['run quotes.csv --sed 1', 2],
  ['run quotes.csv --set population.sise=3', 2],
  ['run quotes.csv --config small.json --export out.csv --series forecast.price forecast.price', 2],
  ['view quotes.csv --config small.json --port 99999', 2],
  ['run quotes.csv --preset a-preset-that-there-is-not', 2],
  ['run', 2],
  ['run missing.csv', 1],
  ['update quotes.csv', 1],
])('the mistake in "%s" exits with %i, and prints an error but no stack trace', (line, code) => {
  const folder = commandFolder();
  folder.write('quotes.csv', quoteText(dailyBars(100)));
  const { status, stdout, stderr, wrappedErrors } = folder.run(line);
  expect({ status, stdout }).toEqual({ status: code, stdout: '' });
  expect(stderr).toMatch(/^error: /m);
  expect(tooWide(wrappedErrors)).toEqual([]);
  expect(stderr).not.toMatch(/^ {4}at /m);
});
