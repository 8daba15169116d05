import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Model } from '../../../src/index.js';
import { loadBatch, loadModel, runBatch, saveBatch } from '../../../src/node.js';
import { dailyBars } from '../../support/bars.js';
import { batchFolder, quoteText, SMALL } from '../../support/batch-rig.js';

const run = (batch, options = {}) => runBatch({ settings: SMALL, ...batch }, { threads: 0, ...options });
const names = (rows) => rows.map(({ model }) => model);

async function plainModel(settings, bars = dailyBars(160, { seed: 1 })) {
  const model = new Model({ ...SMALL, ...settings });
  await model.run(bars);
  return model;
}

describe('rows', () => {
  it('come by file, combination and run, each as a plain model with the seed plus its run number', async () => {
    const { path } = batchFolder();
    const { rows, failures } = await run({
      files: [path('quotes/b.csv'), path('quotes')],
      grid: { 'population.size': [30, 50] },
      runs: 2,
      firstRun: 4,
      series: ['forecast.price', { name: 'forecast.accuracy', params: { period: { bars: 20 } }, label: 'recent' }],
    });
    expect(failures).toEqual([]);
    expect(names(rows).join()).toBe('b_g1_4,b_g1_5,b_g2_4,b_g2_5,a_g1_4,a_g1_5,a_g2_4,a_g2_5');
    const model = await plainModel({ seed: 15, population: { size: 50 } });
    const { finding, sentence, cautions } = model.verdict({ trials: 8 });
    expect(rows[7]).toEqual({
      model: 'a_g2_5',
      file: path('quotes/a.csv'),
      run: 5,
      seed: 15,
      grid: { 'population.size': 50 },
      bar: 160,
      time: model.lastTime,
      utcOffset: 0,
      ruined: false,
      verdict: { finding, sentence, cautions, trials: 8 },
      headline: expect.objectContaining({ preset: 'classic', advice: expect.stringMatching(/Long|Short|Cash/) }),
      values: {
        'forecast.price': model.latest.forecast,
        recent: model.value('forecast.accuracy', { period: { bars: 20 } }),
      },
    });
  });

  it('hold, for every series, what a model that was watched from the start ends with', async () => {
    const settings = { ...SMALL, historyBars: 300 };
    const bars = dailyBars(400, { seed: 3 });
    const folder = batchFolder();
    const { rows } = await run({ files: folder.write('long.csv', quoteText(400, 3)), settings, series: 'all' });
    const model = new Model(settings);
    const series = model.series.list().map(({ name }) => name);
    const watch = (name) => model.subscribe(name, {}, () => {});
    // The simulations keep no state, and are slow to run at every bar.
    series.filter((name) => !name.startsWith('simulation.')).forEach(watch);
    await model.run(bars.slice(0, -1));
    series.forEach(watch);
    model.step(bars.at(-1));
    const [{ bar, time, utcOffset, date, ...expected }] = model.table(series, { fromBar: 400 });
    expect(Object.keys(expected).length).toBeGreaterThan(100);
    expect(rows[0].values).toEqual(JSON.parse(JSON.stringify(expected)));
  });

  it('stop after so many bars with a forecast, and warn of a file that ends sooner', async () => {
    const { path } = batchFolder();
    const { rows, warnings } = await run({ files: path('quotes'), bars: 100 });
    expect(rows.map(({ bar }) => bar)).toEqual([129, 120]);
    const model = await plainModel({}, dailyBars(160, { seed: 1 }).slice(0, 129));
    expect(model.history('forecast.price').filter(({ value }) => value !== undefined)).toHaveLength(100);
    expect(rows[0].values['simulator.return']).toBe(model.value('simulator.return'));
    // Forty agents are too few for an auction.
    expect(warnings).toEqual([
      expect.stringMatching(/a\.csv: .* stalled/),
      expect.stringMatching(/b\.csv: .* stalled/),
      `${path('quotes/b.csv')}: The file ends after 91 of the 100 bars.`,
    ]);
  });

  it('can be made again from a seed that was drawn', async () => {
    const files = batchFolder().path('quotes/b.csv');
    const drawn = await run({ files, runs: 2, settings: { ...SMALL, seed: undefined } });
    expect(await run({ files, runs: 2, settings: { ...SMALL, seed: drawn.seed } })).toEqual(drawn);
  });

  it('are summed up across seeds', async () => {
    const { path, cells } = batchFolder();
    const series = ['simulator.wealth'];
    const { rows, summary } = await run({ files: path('quotes'), runs: 3, series, summary: path('summary.csv') });
    const [low, middle, high] = rows
      .slice(0, 3)
      .map(({ values }) => values['simulator.wealth'])
      .sort((one, other) => one - other);
    const mean = (low + middle + high) / 3;
    const deviation = Math.hypot(low - mean, middle - mean, high - mean) / Math.SQRT2;
    expect(deviation).toBeGreaterThan(0);
    expect(summary).toHaveLength(2);
    expect(summary[0]).toMatchObject({ runs: 3, min: low, median: middle, max: high });
    expect(cells('summary.csv')[1].slice(2).map(Number)).toEqual(
      [3, mean, deviation, low, middle, high, 0].map((value) => expect.closeTo(value, 6)),
    );
  });
});

describe('files', () => {
  it('are found by wildcard, sorted, and told apart when their names are alike', async () => {
    const { path, write } = batchFolder();
    for (const name of ['x2/A.csv', 'x1/a.csv', 'x1/ab.csv', 'x1/.csv', 'y1/a.csv']) write(name, quoteText(40, 1));
    const { rows } = await run({ files: path('x*/?.csv') });
    expect(rows.map(({ file, model }) => [file, model])).toEqual([
      [path('x1/a.csv'), 'a_0'],
      [path('x2/A.csv'), 'A-2_0'],
    ]);
  });

  it('that are bad fail only their own models', async () => {
    const { path, write } = batchFolder();
    const broken = write('broken.csv', quoteText(60, 1).replace(/^2000-02-01,.*$/m, '2000-02-31,1,2,1,2,5'));
    const files = [broken, path('missing.csv'), path('quotes/b.csv'), write('short.csv', quoteText(9, 1))];
    const progress = [];
    const { rows, failures } = await run({ files, runs: 2 }, { onProgress: (state) => progress.push(state) });
    expect(names(rows)).toEqual(['b_0', 'b_1']);
    expect(names(failures).join()).toBe('broken_0,broken_1,missing_0,missing_1,short_0,short_1');
    expect(failures[0].message).toContain(`${broken}, line 23`);
    expect([failures[2].code, failures[4].code]).toEqual(['QUOTE_FILE_NOT_FOUND', 'BATCH_TOO_FEW_BARS']);
    expect(progress.map(({ done }) => done)).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8]);
    expect(progress.at(-1)).toEqual({ done: 8, failed: 6, total: 8 });
  });
});

describe('the export', () => {
  it('is added to or replaced, and is not taken for quotes the next time', async () => {
    const { path, cells } = batchFolder();
    const batch = { files: path('quotes'), series: ['security.price'], export: path('quotes/out.csv') };
    await run(batch);
    expect((await run({ ...batch, firstRun: 1 })).failures).toEqual([]);
    const [header, ...rows] = cells('quotes/out.csv');
    expect(header.join()).toBe('Model,Seed,File,Run,Bar,Date,Time,security.price');
    expect(rows.map(([model, seed]) => `${model} ${seed}`)).toEqual(['a_0 10', 'b_0 10', 'a_1 11', 'b_1 11']);
    expect(rows[0].slice(4)).toEqual(['160', '2000-08-11', '00:00:00', String(dailyBars(160)[159].close)]);
    await run({ ...batch, overwrite: true });
    expect(cells('quotes/out.csv')).toEqual([header, ...rows.slice(0, 2)]);
    expect(readdirSync(path('quotes'))).toEqual(['a.csv', 'b.csv', 'out.csv']);
  });

  it("keeps a file's name as text", async () => {
    const { path, write, read } = batchFolder();
    await run({ files: write('=1+1,x.csv', quoteText(40, 1)), export: path('out.csv') });
    expect(read('out.csv').split('\n')[1]).toMatch(/^"'=1\+1,x_0",10,/);
  });

  it('stays as it was if it has other columns, is an input, or gets no row', async () => {
    const { path, write, read } = batchFolder();
    const files = path('quotes');
    const earlier = write('out.csv', 'Earlier,Results\n');
    await expect(run({ files, export: earlier })).rejects.toMatchObject({ code: 'EXPORT_COLUMNS_DIFFER' });
    await run({ files: path('missing.csv'), export: earlier, overwrite: true });
    expect(read('out.csv')).toBe('Earlier,Results\n');
    const overInput = run({ files, export: path('quotes/a.csv'), overwrite: true });
    await expect(overInput).rejects.toMatchObject({ code: 'BATCH_OUTPUT_INVALID' });
    expect(read('quotes/a.csv')).toBe(quoteText(160, 1));
  });
});

describe('saved models', () => {
  it('know their quote file, go on as if never saved, and are not replaced unasked', async () => {
    const { path } = batchFolder();
    const batch = { files: path('quotes/a.csv'), bars: 50, saveModels: path('models') };
    await run(batch);
    expect(readdirSync(path('models'))).toEqual(['a_0.model']);
    const model = await loadModel(path('models/a_0.model'));
    expect(model.fileNotes.files.quotes).toMatch(/quotes.a\.csv$/);
    await model.run(dailyBars(160).slice(model.barCount));
    expect(model.history('forecast.price')).toEqual((await plainModel({})).history('forecast.price'));
    await expect(run(batch)).rejects.toMatchObject({ code: 'BATCH_MODEL_EXISTS' });
    await run({ ...batch, bars: 60, overwriteModels: true });
    expect((await loadModel(path('models/a_0.model'))).barCount).toBe(89);
  });
});

describe('what concerns every model', () => {
  it.each([
    [{ run: 2 }, 'BATCH_INVALID'],
    [{ runs: 0 }, 'BATCH_INVALID'],
    [{ grid: { seed: [1, 2] } }, 'BATCH_INVALID'],
    [{ grid: { preset: ['classic', 'classic'] } }, 'BATCH_INVALID'],
    [{ grid: { 'population.size': [50, -1] } }, 'CONFIG_INVALID'],
    [{ grid: { 'population.sise': [50] } }, 'CONFIG_UNKNOWN'],
    [{ grid: { '__proto__.polluted': [1] } }, 'CONFIG_UNKNOWN'],
    [{ settings: { seed: Number.MAX_SAFE_INTEGER }, runs: 2 }, 'BATCH_INVALID'],
    [{ runs: 1_000_000 }, 'BATCH_TOO_LARGE'],
    [{ series: ['forecast.prize'] }, 'SERIES_UNKNOWN'],
    [{ files: 'no-such-folder/*.csv' }, 'BATCH_NO_FILES'],
    [{ plugins: ['no-such-plugin.mjs'] }, 'FILE_NOT_FOUND'],
    [{ summary: 'no-such-folder/summary.csv' }, 'FILE_UNWRITABLE'],
  ])('is refused before anything runs: %j', async (change, code) => {
    const { path, root } = batchFolder();
    const onProgress = () => expect.unreachable();
    const batch = { files: path('quotes'), export: path('out.csv'), ...change };
    await expect(run(batch, { onProgress })).rejects.toMatchObject({ code });
    expect(readdirSync(root)).toEqual(['gate.mjs', 'quotes', 'small.json']);
  });
});

describe('a batch file', () => {
  it('has its paths read from its own folder', async () => {
    const { path, write } = batchFolder();
    const file = write(
      'plans/batch.json',
      JSON.stringify({ files: '../quotes/b*', settings: SMALL, export: 'out.csv' }),
    );
    const batch = await loadBatch(file);
    expect(batch).toEqual({ files: path('quotes/b*'), settings: SMALL, export: path('plans/out.csv') });
    await saveBatch(batch, path('copy.json'));
    expect((await run(await loadBatch(path('copy.json')))).rows.map((row) => basename(row.file))).toEqual(['b.csv']);
  });

  it.each([
    ['\0\u0001binary', 'BATCH_FILE_INVALID'],
    ['{"files":', 'BATCH_FILE_INVALID'],
    ['null', 'BATCH_INVALID'],
    ['{"files":"a","settings":{"sed":1}}', 'CONFIG_UNKNOWN'],
  ])('is refused by name if it holds %j', async (content, code) => {
    const file = batchFolder().write('batch.json', content);
    await expect(loadBatch(file)).rejects.toMatchObject({ code, message: expect.stringContaining(file) });
  });
});

it('lets a summary replace an earlier summary, but not a quote file', async () => {
  const { path } = batchFolder();
  const quotes = readFileSync(path('quotes/b.csv'), 'utf8');
  const summarise = (name) => run({ files: path('quotes/a.csv'), summary: path(name) });
  await expect(summarise('quotes/b.csv')).rejects.toMatchObject({ code: 'BATCH_OUTPUT_INVALID' });
  expect(readFileSync(path('quotes/b.csv'), 'utf8')).toBe(quotes);
  await summarise('summary.csv');
  expect((await summarise('summary.csv')).rows).toHaveLength(1);
});
