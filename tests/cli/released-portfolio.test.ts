import { copyFileSync, mkdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readPanel } from '../../src/node/files/quotes/read-panel.js';
import { loadModel } from '../../src/node.js';
import { dailyBars } from '../support/bars.js';
import { commandFolder, quoteRows } from '../support/command.js';
import { BARS_TAKEN, fixtureFolder, fixtureSteps } from '../support/format-fixtures.js';

const FIXTURE = new URL('watchlist.portfolio', fixtureFolder(2));

test('a portfolio of format 2 goes on without the Carry column that it never had, in every update', async () => {
  const { run, write, path } = commandFolder();
  copyFileSync(FIXTURE, path('p.model'));
  mkdirSync(path('quotes'));
  for (const count of [350, 368]) {
    for (const symbol of ['A', 'B', 'C']) {
      const rows = quoteRows(fixtureSteps.slice(0, count).flatMap((step) => step[symbol] ?? []));
      write(`quotes/${symbol}.csv`, `Date,Open,High,Low,Close,Volume,Carry\n${rows.replaceAll('\n', ',0.02\n')}`);
    }
    expect(run('update p.model quotes').status).toBe(0);
  }
  const updated = await loadModel(path('p.model'));
  expect(updated.cycle.engine.inputNames).toEqual([]);
  expect(updated.latest).toEqual(await (await loadModel(FIXTURE)).run(fixtureSteps.slice(BARS_TAKEN, 368)));
});

test('its files keep their dates as written, and each its own inputs in their places', async () => {
  const { write, path } = commandFolder();
  const times = dailyBars(60).map(({ time }) => time - 9 * 3_600_000);
  const rows = times.map((time, day) => `${new Date(time).toISOString()},${100 + (day % 7)},1,2\n`).join('');
  write('A.csv', `Date,Close,CustomX,CustomY\n${rows}`);
  write('B.csv', `Date,Close,Carry,CustomY\n${rows}`);
  const options = { quoteOptions: {}, asFormat2: true, onWarning() {} };
  const firsts = (await readPanel([path('A.csv'), path('B.csv')], options)).map(({ bars }) => bars[0]);
  expect(firsts.map(({ time, utcOffset = 0, custom, customNames }) => [time, utcOffset, custom, customNames])).toEqual([
    [times[0], 0, [1, 2], undefined],
    [times[0], 0, [2], undefined],
  ]);
});
