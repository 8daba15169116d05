import { mkdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Portfolio } from '../../src/index.js';
import { dailyBars } from '../support/bars.js';
import { commandFolder } from '../support/command.js';
import { SMALL_PORTFOLIO } from '../support/panels.js';

const BARS = { A: dailyBars(60), B: dailyBars(60, { seed: 2 }) };
const SETTINGS = { ...SMALL_PORTFOLIO, forecast: { rule: '(advice (inputyield:Carry 5 1) MktOrder)' } };
const carryOf = (symbol, day) => (symbol === 'A' ? 0.001 : -0.002) * (1 + (day % 7));
const linesOf = (count, cellsOf) =>
  BARS.A.slice(0, count)
    .map(({ time }, day) => `${new Date(time).toISOString().slice(0, 10)},${cellsOf(day)}\n`)
    .join('');

async function scoresWith(carry) {
  const withCarry = (symbol) =>
    BARS[symbol].map(({ time, close }, day) => ({ time, close, custom: [carry(symbol, day)], customNames: ['Carry'] }));
  const { securities } = await new Portfolio(['A', 'B'], SETTINGS).run({ A: withCarry('A'), B: withCarry('B') });
  return [securities.A.score, securities.B.score];
}

test.each([
  ['a column of each file', '', carryOf],
  ['a table by symbol', '--input carry=table.csv', carryOf],
  ['a folder by symbol', '--input Carry=folder', carryOf],
  ['one column for all', '--input Carry=table.csv#B', (_, day) => carryOf('B', day)],
])('an input from %s reaches each security by name, also in an update', async (_, flags, carry) => {
  const { run, write, path } = commandFolder();
  for (const name of ['quotes', 'folder']) mkdirSync(path(name));
  const download = (count) => {
    for (const [symbol, bars] of Object.entries(BARS)) {
      const cellsOf = (day) => [bars[day].close, ...(flags ? [] : [carryOf(symbol, day)])];
      write(`quotes/${symbol}.csv`, `Date,Close${flags ? '' : ',Carry'}\n${linesOf(count, cellsOf)}`);
      write(`folder/${symbol}.csv`, `Date,Value\n${linesOf(count, (day) => carryOf(symbol, day))}`);
    }
    write('table.csv', `Date,B,A\n${linesOf(count, (day) => [carryOf('B', day), carryOf('A', day)])}`);
  };
  write('own.json', JSON.stringify(SETTINGS));
  download(50);
  expect(run(`portfolio quotes --config own.json --save p.model ${flags}`)).toMatchObject({ status: 0, stderr: '' });
  download(60);
  const { securities } = JSON.parse(run('update p.model --json').stdout);
  expect([securities.A.score, securities.B.score]).toEqual(await scoresWith(carry));
  expect(securities.B.score).toBeLessThan(0);
});

test('warns that a rule is not being followed, for lack of its input or of a record', () => {
  const { run, write } = commandFolder();
  for (const [symbol, bars] of Object.entries(BARS))
    write(`${symbol}.csv`, `Date,Close\n${linesOf(60, (day) => bars[day].close)}`);
  write('own.json', JSON.stringify(SETTINGS));
  expect(run('portfolio A.csv B.csv --config own.json').stderr).toContain('names the input Carry');
  expect(run('run A.csv --preset trader --config own.json').stderr).toContain('stays neutral until');
});
