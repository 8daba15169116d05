import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { Portfolio } from '../../../../src/index.js';
import { csvText, SeriesCsv } from '../../../../src/node/files/export/csv-text.js';
import { ExportFile } from '../../../../src/node/files/export/export-file.js';
import { exportSeries, startExport } from '../../../../src/node.js';
import { coded, fakePopulation, fakeView, randomColumns } from '../../../support/fake-view.js';
import { scratchFolder } from '../../../support/scratch-folder.js';

let folder: string;
let path: string;
beforeEach(() => {
  folder = scratchFolder();
  path = join(folder, 'out.csv');
});
afterEach(() => {
  vi.restoreAllMocks();
});

const lines = (file = path) => readFileSync(file, 'utf8').split('\n').slice(0, -1);
const fourBars = () => fakeView().feed({ close: [4, 2, 3, 3], signal: [1, Number.NaN, -1, 0] });

describe('exportSeries', () => {
  test('writes Bar, Date and Time, then the series', async () => {
    await exportSeries(fourBars(), path, ['security.barReturn', 'forecast.signal']);
    expect(lines()).toEqual([
      'Bar,Date,Time,security.barReturn,forecast.signal',
      '1,2020-01-06,00:00:00,,Long',
      '2,2020-01-07,00:00:00,-0.5,',
      '3,2020-01-08,00:00:00,0.5,Short',
      '4,2020-01-09,00:00:00,0,Cash',
    ]);
  });

  test.each([
    ['iso', '2020-01-31'],
    ['us', '01/31/2020'],
    ['european', '31/01/2020'],
  ])('writes %s dates on the wall clock', async (dateFormat, date) => {
    const series = fakeView().feed({ time: [Date.UTC(2020, 1, 1, 2, 30, 0, 250)], utcOffset: [-300] });
    await exportSeries(series, path, ['security.price'], { dateFormat });
    expect(lines()[1]).toBe(`1,${date},21:30:00.250,100`);
  });

  test("a user's text stays text", async () => {
    const series = fakeView({ series: [{ name: '=1+1', compute: () => -1 }] }).feed({ close: [1] });
    const labelled = ['+a', '-b', '@c', 'd,"e"'].map((label) => ({ name: 'security.price', label }));
    await exportSeries(series, path, ['=1+1', ...labelled]);
    expect(lines()).toEqual([`Bar,Date,Time,'=1+1,'+a,'-b,'@c,"d,""e"""`, '1,2020-01-06,00:00:00,-1,1,1,1,1']);
  });

  test('appends only below the same columns, on a line of its own', async () => {
    writeFileSync(path, '\uFEFFBar,Date,Time,security.price\r\n1,2020-01-06,00:00:00,4');
    await exportSeries(fourBars(), path, ['security.price'], { append: true, fromBar: 2, toBar: 2 });
    const before = lines();
    expect(before.slice(1)).toEqual(['1,2020-01-06,00:00:00,4', '2,2020-01-07,00:00:00,2']);
    await expect(exportSeries(fourBars(), path, ['security.low'], { append: true })).rejects.toEqual(
      coded('EXPORT_COLUMNS_DIFFER'),
    );
    expect(lines()).toEqual(before);
  });

  test.each([exportSeries, startExport])('a refused call leaves the file as it was', async (write) => {
    writeFileSync(path, 'kept\n');
    await expect(write(fourBars(), path, ['security.prize'])).rejects.toEqual(
      coded('SERIES_UNKNOWN', '"security.price"'),
    );
    await expect(write(fourBars(), path, [])).rejects.toEqual(coded('EXPORT_INVALID'));
    await expect(write(fourBars(), path, ['security.price'], { dateFormats: 'us' })).rejects.toEqual(
      coded('EXPORT_INVALID', '"dateFormat"'),
    );
    expect(lines()).toEqual(['kept']);
    await expect(write(fourBars(), join(folder, 'no', 'out.csv'), ['security.price'])).rejects.toEqual(
      coded('EXPORT_UNWRITABLE', 'out.csv'),
    );
    expect(existsSync(join(folder, 'no'))).toBe(false);
  });
});

test('the text of adjoining ranges adds up to the whole', async () => {
  const csv = new SeriesCsv(fourBars(), ['security.price']);
  const pieces = await Promise.all(
    [{ toBar: 1 }, { fromBar: 2, toBar: 1 }, { fromBar: 2 }].map((range) => csvText(csv.rows(range))),
  );
  expect(pieces.join('')).toBe(await csvText(csv.rows()));
});

describe('startExport', () => {
  test('gives the file that exporting the history afterwards gives', async () => {
    const fake = fakeView();
    const columns = [
      'forecast.signal',
      'population.wealthDistribution',
      { name: 'forecast.accuracy', params: { period: { bars: 5 } } },
    ];
    fake.engine.population = fakePopulation([{ wealth: 1 }, { wealth: 3 }]);
    fake.feed(randomColumns(10));
    const live = await startExport(fake.registry, path, columns, { history: true });
    fake.push({ signal: 1, forecast: 1 });
    fake.feed(randomColumns(6000));
    await live.close();
    await exportSeries(fake.registry, join(folder, 'after.csv'), columns);
    expect(lines()).toHaveLength(6012);
    expect(lines()[11]).toContain(',Long,2,2,2,1,1,3,');
    expect(lines()).toEqual(lines(join(folder, 'after.csv')));
  });

  test('writes each row without being asked, and none after closing', async () => {
    const fake = fakeView();
    fake.feed({ close: [1, 2, 3] });
    const opening = startExport(fake.registry, path, ['security.price'], { history: 1 });
    fake.push({ close: 4 });
    const live = await opening;
    fake.push({ close: 5 });
    await vi.waitFor(() => expect(lines()).toHaveLength(4));
    await Promise.all([live.close(), live.close()]);
    fake.push({ close: 6 });
    await live.flush();
    expect(
      lines()
        .slice(1)
        .map((line) => line.at(-1)),
    ).toEqual(['3', '4', '5']);
  });

  test('a failed write is reported by the next step, once, and by close', async () => {
    const fake = fakeView();
    const live = await startExport(fake.registry, path, ['security.price']);
    vi.spyOn(ExportFile.prototype, 'write').mockRejectedValue(new Error('disk full'));
    fake.push();
    await expect(live.flush()).rejects.toThrow('disk full');
    expect(() => fake.push()).toThrow('disk full');
    fake.push();
    await expect(live.close()).rejects.toThrow('disk full');
  });
});

test("a portfolio's export has a row for each bar and security, live as from history, while they come and go", async () => {
  const [live, past] = ['live.csv', 'past.csv'].map((name) => join(scratchFolder(), name));
  const columns = ['security.price', 'security.weight', 'simulator.wealth'] as const;
  const portfolio = new Portfolio(['A', '=B,1'], { seed: 1 });
  const running = await startExport(portfolio, live, columns);
  const step = (day, closes) =>
    portfolio.step(Object.fromEntries(closes.map(([symbol, close]) => [symbol, { time: day * 86_400_000, close }])));
  step(0, [
    ['A', 10],
    ['=B,1', 20],
  ]);
  portfolio.add('C');
  step(1, [
    ['A', 11],
    ['=B,1', 21],
    ['C', 31],
  ]);
  portfolio.remove('A');
  step(2, [
    ['=B,1', 22],
    ['C', 32],
  ]);
  await running.close();
  await exportSeries(portfolio, past, columns);
  const lines = readFileSync(live, 'utf8').split('\n');
  expect(lines).toEqual(readFileSync(past, 'utf8').split('\n'));
  expect([...lines.slice(0, 3), ...lines.slice(6)]).toEqual([
    'Bar,Date,Time,Symbol,security.price,security.weight,simulator.wealth',
    `1,1970-01-01,00:00:00,"'=B,1",20,0.5,`,
    '1,1970-01-01,00:00:00,A,10,0.5,',
    `3,1970-01-03,00:00:00,"'=B,1",22,0.5,`,
    '3,1970-01-03,00:00:00,A,,0,',
    '3,1970-01-03,00:00:00,C,32,0.5,',
    '',
  ]);
});
