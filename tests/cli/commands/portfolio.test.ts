import { mkdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Portfolio } from '../../../src/index.js';
import { dailyBars } from '../../support/bars.js';
import { commandFolder, quoteRows, quoteText } from '../../support/command.js';
import { SMALL_PORTFOLIO } from '../../support/panels.js';

const BARS = { SPY: dailyBars(240), GLD: dailyBars(240, { seed: 2 }), TLT: dailyBars(240, { seed: 3 }) };

test('the command prints what to hold, and update is the evening job', async () => {
  const folder = commandFolder();
  const download = (count) => {
    for (const [symbol, bars] of Object.entries(BARS))
      folder.write(`quotes/${symbol}.csv`, quoteText(bars.slice(0, count)));
  };
  mkdirSync(folder.path('quotes'));
  download(230);
  const settings = { ...SMALL_PORTFOLIO, weights: { SPY: 2, GLD: 1, TLT: 1 } };
  folder.write('own.json', JSON.stringify(settings));
  const first = folder.run('portfolio quotes --config own.json --save p.model --export w.csv --explain');
  expect(first.stderr).toBe('');
  expect(first.stdout.split('\n')[3]).toMatch(new RegExp(`^SPY +50.00% +${BARS.SPY[229].close.toFixed(2)}.* to `));
  expect(first.stdout).toMatch(/Verdict: .*has the highest score/s);

  download(240);
  folder.write('quotes/TLT.csv', 'Date,Close\n');
  const before = [folder.bytes('p.model'), folder.read('w.csv')];
  expect(folder.run('update p.model')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('TLT.csv'),
  });
  expect([folder.bytes('p.model'), folder.read('w.csv')]).toEqual(before);

  download(240);
  const { securities, ...summary } = JSON.parse(folder.run('update p.model --json --trials 3 --report p.html').stdout);
  const whole = new Portfolio(Object.keys(BARS), settings);
  expect(securities).toMatchObject((await whole.run(BARS)).securities);
  expect(summary).toMatchObject({ bars: 240, newBars: 10, date: '2000-12-01', verdict: whole.verdict({ trials: 3 }) });
  expect(folder.read('w.csv').trim().split('\n')).toHaveLength(1 + 3 * 240);
  expect(folder.read('p.html')).toContain('Weights over time');

  expect(folder.run('update p.model --follow')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('takes no --follow'),
  });
  expect(folder.run('view p.model')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/is a portfolio.*USAGE_INVALID_MODEL/),
  });
});

test('one file may hold several symbols, which stay text in the export', () => {
  const folder = commandFolder();
  const rowsOf = (symbol, bars) => quoteRows(bars.slice(0, 30)).replace(/^(?=.)/gm, `${symbol},`);
  folder.write('all.csv', `Symbol,${quoteText([])}${rowsOf('"=A,1"', BARS.SPY)}${rowsOf('GLD', BARS.GLD)}`);
  folder.write('own.json', JSON.stringify(SMALL_PORTFOLIO));
  const { securities } = JSON.parse(folder.run('portfolio all.csv --config own.json --json --export w.csv').stdout);
  expect(securities).toMatchObject({ '=A,1': { close: BARS.SPY[29].close }, GLD: { close: BARS.GLD[29].close } });
  expect(folder.read('w.csv').split('\n')[1]).toBe(`1,2000-01-03,00:00:00,"'=A,1",${BARS.SPY[0].close},,0.5,`);
});

test('update reads the end of long files to the same result', async () => {
  const { run, write, bytes } = commandFolder();
  const long = { A: dailyBars(1030), B: dailyBars(1030, { seed: 2 }) };
  const download = (count, panel = long) => {
    for (const [symbol, bars] of Object.entries(panel)) write(`${symbol}.csv`, quoteText(bars.slice(0, count)));
  };
  const update = (flags = '') => run(`update p.model ${flags}`).stdout.replace(/\s+/g, ' ');
  write('own.json', JSON.stringify(SMALL_PORTFOLIO));
  download(1000);
  run('portfolio A.csv B.csv --config own.json --save p.model');
  download(1005);
  update();

  download(1030, { A: long.A.with(100, { ...long.A[100], high: long.A[100].high + 1 }) });
  expect(run('update p.model').stderr).toMatch(/A\.csv: Bar 101 .* was revised/);
  download(1030);
  const whole = new Portfolio(['A', 'B'], SMALL_PORTFOLIO);
  await whole.run(long);
  expect(update()).toContain(`Verdict: ${whole.verdict().sentence.replace(/\s+/g, ' ')}`);
  expect(Portfolio.restore(bytes('p.model')).latest).toEqual(whole.latest);
});

test('an update that is killed at any write loses and repeats no row', () => {
  const { run, runAndKill, write, bytes, read } = commandFolder();
  const download = (count) => {
    for (const symbol of ['SPY', 'GLD']) write(`${symbol}.csv`, quoteText(BARS[symbol].slice(0, count)));
  };
  write('own.json', JSON.stringify(SMALL_PORTFOLIO));
  download(35);
  run('portfolio SPY.csv GLD.csv --config own.json --export whole.csv');
  download(30);
  run('portfolio SPY.csv GLD.csv --config own.json --save p.model --export w.csv');
  const before = ['p.model', 'w.csv'].map((name) => [name, bytes(name)] as const);
  download(35);
  let kills = 0;
  for (; runAndKill('update p.model', kills + 1).signal; kills++) {
    expect(run('update p.model').status).toBe(0);
    expect(read('w.csv')).toBe(read('whole.csv'));
    for (const [name, content] of before) write(name, content);
  }
  expect(kills).toBeGreaterThan(2);
});

test('--overview adds the tests, whose table has no heading, and the performance', () => {
  const folder = commandFolder();
  for (const seed of [1, 2, 3]) folder.write(`${seed}.csv`, quoteText(dailyBars(420, { seed })));
  folder.write('own.json', JSON.stringify(SMALL_PORTFOLIO));
  expect(folder.run('portfolio 1.csv 2.csv 3.csv --config own.json --overview')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Tests\nRank correlation .*^Performance from/ms),
  });
});

test('says which settings have no effect, once', () => {
  const { run, write } = commandFolder();
  for (const [symbol, bars] of Object.entries(BARS)) write(`${symbol}.csv`, quoteText(bars));
  write('own.json', JSON.stringify(SMALL_PORTFOLIO));
  const first = run('portfolio SPY.csv GLD.csv --config own.json --set market.tickSize=0.5 --save p.model');
  expect(first.stderr).toContain('"market.tickSize" has no effect');
  const { stderr } = run('update p.model --set population.fixedFee=3');
  expect(stderr.match(/"[\w.]+" has no effect/g)).toEqual(['"population.fixedFee" has no effect']);
});
