import { expect, test } from 'vitest';
import { formatBatch } from '../../src/cli/format-batch.js';
import { runBatch } from '../../src/node/batches/run-batch.js';
import { renderReport } from '../../src/report/html/render-report.js';
import { dailyBars } from '../support/bars.js';
import { batchFolder, SMALL } from '../support/batch-rig.js';

test('ruined runs are counted wherever a batch is summed up', async () => {
  const { path, write, cells } = batchFolder();
  // The price quadruples overnight, which ruins exactly those runs that are short then.
  const lines = dailyBars(160).map(({ time, close }, index) => {
    return `${new Date(time).toISOString().slice(0, 10)},${index < 140 ? close : 4 * close}`;
  });
  write('jump.csv', `Date,Close\n${lines.join('\n')}\n`);
  const series = ['simulator.wealth', 'simulator.volatility'];
  const batch = { files: path('jump.csv'), runs: 8, settings: SMALL, series, summary: path('summary.csv') };
  const result = await runBatch(batch, { threads: 0 });

  const isBroke = result.rows.map(({ values }) => values['simulator.wealth'] === 0);
  const ruined = isBroke.filter(Boolean).length;
  expect(ruined).toBeGreaterThan(0);
  expect(result.rows.map((row) => row.ruined)).toEqual(isBroke);
  expect(result.summary).toMatchObject([
    { runs: 8, ruined },
    { runs: 8 - ruined, ruined },
  ]);
  expect(cells('summary.csv').map((row) => row.at(-1))).toEqual(['Ruined', `${ruined}`, `${ruined}`]);
  expect(formatBatch(result)).toContain(`jump: ${ruined} of 8 ruined`);
  expect(renderReport(result)).toContain(`${ruined} of 8 ruined`);
});

test('verdicts are counted, and allow for all the models of the batch', async () => {
  const { path } = batchFolder();
  const result = await runBatch({ files: path('quotes'), runs: 2, settings: SMALL }, { threads: 0 });
  const [one, other] = result.rows;
  one.verdict = { ...one.verdict, finding: 'skill', cautions: [{ code: 'RUINED', message: 'It lost everything.' }] };
  other.verdict = { ...other.verdict, finding: 'noEvidence', cautions: [] };
  const line = 'The forecasts show skill in 1 of 2 runs, given 4 trials. Caution in 1: ';
  expect(formatBatch(result)).toMatch(/^a .* 1\/2$/m);
  expect(formatBatch(result).replace(/\s+/g, ' ')).toContain(line);
  expect(renderReport(result)).toContain(line);
  const ofEarlierRelease = { ...result, rows: result.rows.map(({ verdict, headline, ...row }) => row) };
  expect(renderReport(ofEarlierRelease)).not.toContain('show skill');
});

test('a group has one row, with percentages and the names of signals', async () => {
  const { path } = batchFolder();
  const batch = {
    files: path('quotes/a.csv'),
    runs: 3,
    settings: SMALL,
    grid: { 'signals.allowShort': [true, false] },
  };
  const result = await runBatch({ ...batch, series: ['forecast.standingSignal', 'forecast.accuracy'] }, { threads: 0 });
  const signals = ['long', 'short', 'short', 'cash', 'cash', 'cash'];
  for (const [index, row] of result.rows.entries()) row.values['forecast.standingSignal'] = signals[index];
  Object.assign(result.summary[1], { mean: 0.5234, standardDeviation: 0.012 });
  const lines = formatBatch(result).replace(/ +/g, ' ').split('\n');
  expect(lines.slice(0, 4)).toEqual([
    ' Signal Right Skill',
    expect.stringMatching(/^a true short 2\/3 52\.3% ±1\.2% \d\/3$/),
    expect.stringMatching(/^a false cash \d/),
    '',
  ]);
});

test.each([[undefined], ['all']])(
  'with the series %s and long names, it fits 80 columns and cuts nothing',
  async (series) => {
    const { write, read } = batchFolder();
    const name = 'a-security-with-a-name-that-goes-on-and-on-and-on';
    const batch = { files: write(`${name}.csv`, read('quotes/b.csv')), settings: SMALL, bars: 25, series };
    const result = await runBatch({ ...batch, grid: { preset: ['classic', 'trader'] } }, { threads: 0 });
    const text = formatBatch(result);
    expect(text.split('\n').filter((line) => line.length > 80)).toEqual([]);
    for (const word of [`${name} trader`, series ? 'population.creations' : 'Hold']) expect(text).toContain(word);
  },
);
