import { describe, expect, it, onTestFinished } from 'vitest';
import { batchFrom } from '../../../src/cli/batch-options.js';
import { formatBatch } from '../../../src/cli/format-batch.js';
import { Portfolio } from '../../../src/index.js';
import { loadBatch, readSecurities, runBatch, saveBatch } from '../../../src/node.js';
import { runQueuedBatch, startWorker } from '../../../src/queue/index.js';
import { renderReport } from '../../../src/report/html/render-report.js';
import { batchFolder } from '../../support/batch-rig.js';
import { panelOf, SMALL_PORTFOLIO } from '../../support/panels.js';
import { hasRedis, startRedis } from '../../support/redis.js';

const PANEL = panelOf(3, 260, { reversal: 0.3 });

/** A folder `panel` with a file for each security. The last starts late, and each has a carry. */
function panelFolder(count = 200) {
  const folder = batchFolder();
  const writePanel = (end) => {
    for (const [index, [symbol, bars]] of Object.entries(PANEL).entries()) {
      const rows = bars
        .slice(index === 2 ? 30 : 0, end)
        .map(({ time, close }) => `${new Date(time).toISOString().slice(0, 10)},${close},${0.05 * (index - 1)}\n`);
      folder.write(`panel/${symbol}.csv`, `Date,Close,Carry\n${rows.join('')}`);
    }
  };
  writePanel(count);
  return { ...folder, writePanel, batch: { files: folder.path('panel'), portfolio: true, settings: SMALL_PORTFOLIO } };
}

const run = (batch) => runBatch(batch, { threads: 0 });

describe('a batch of portfolios', () => {
  it('gives each as a plain portfolio ends, with the size of the sweep as its trials', async () => {
    const { batch } = panelFolder();
    const grid = { preset: ['trader', 'investor'], weights: ['equal', 'inverseVolatility'] };
    const series = ['simulator.wealth', { name: 'security.score', params: { symbol: 'S2' }, label: 'score' }];
    const result = await run({ ...batch, grid, runs: 2, series });
    expect(result).toMatchObject({ symbols: ['S0', 'S1', 'S2'], failures: [] });
    expect(result.rows).toHaveLength(8);

    const settings = { ...SMALL_PORTFOLIO, seed: 2, preset: 'investor', weights: 'inverseVolatility' };
    const plain = new Portfolio(['S0', 'S1', 'S2'], settings);
    const { securities } = await plain.run((await readSecurities(batch.files)).bars);
    expect(result.rows[7]).toMatchObject({
      model: 'panel_g4_1',
      bar: 200,
      verdict: { sentence: plain.verdict({ trials: 8 }).sentence, trials: 8 },
      headline: { preset: 'investor' },
      values: { 'simulator.wealth': plain.value('simulator.wealth'), score: securities.S2.score },
    });
    expect(formatBatch(result)).toContain('8 portfolios done');
    expect(renderReport(result)).toContain('8 portfolios');
  });

  it('stops after so many bars with a forecast, and takes "all" for the series of the account', async () => {
    const { batch } = panelFolder();
    const { rows } = await run({ ...batch, bars: 25, series: 'all' });
    expect(rows[0].bar).toBe(SMALL_PORTFOLIO.warmUpBars + 24);
    expect(rows[0].values['simulator.wealth']).toBeGreaterThan(0);
  });

  it('does not read its own export as a security', async () => {
    const { batch, path, cells } = panelFolder();
    await run({ ...batch, export: path('panel/rows.csv') });
    const { symbols } = await run({ ...batch, export: path('panel/rows.csv'), firstRun: 1 });
    expect(symbols).toHaveLength(3);
    expect(cells('panel/rows.csv').map(([model]) => model)).toEqual(['Model', 'panel_0', 'panel_1']);
  });

  it.each([
    [{ grid: { weights: [{ S0: 1 }, { S9: 1 }] } }, 'MODEL_NO_SUCH_SECURITY'],
    [{ grid: { 'market.enabled': [false, true] } }, 'CONFIG_INVALID'],
    [{ series: ['security.weight'] }, 'SERIES_INVALID_PARAMETER'],
    [{ layout: 'overview' }, 'BATCH_INVALID'],
  ])('refuses %j before anything runs', async (fields, code) => {
    await expect(run({ ...panelFolder().batch, ...fields })).rejects.toMatchObject({ code });
  });

  it("keeps a portfolio's own settings in settings files and batch files", async () => {
    const { path, write } = panelFolder();
    const config = write('own.json', JSON.stringify({ maxWeight: 0.5 }));
    await saveBatch(await batchFrom([path('panel')], { portfolio: true, config }), path('batch.json'));
    expect(await loadBatch(path('batch.json'))).toMatchObject({ portfolio: true, settings: { maxWeight: 0.5 } });
  });

  it('saves portfolios that update goes on with, and their histories, from threads', async () => {
    const { run: command, write, writePanel, cells } = panelFolder();
    write('own.json', JSON.stringify(SMALL_PORTFOLIO));
    const saving = await command('batch panel --portfolio --config own.json --save-models kept --histories past');
    expect(saving).toMatchObject({ code: 0 });
    expect(cells('past/panel_0.csv')).toHaveLength(201);
    writePanel(260);
    const updated = JSON.parse((await command('update kept/panel_0.model --json')).stdout);
    const whole = JSON.parse((await command('portfolio panel --config own.json --json')).stdout);
    expect(whole.verdict.evidence).not.toBeNull();
    expect(updated.verdict).toEqual(whole.verdict);
  });

  it.skipIf(!hasRedis)('gives the same rows on Redis', async () => {
    const { url } = await startRedis();
    const batch = { ...panelFolder().batch, runs: 2, grid: { preset: ['trader', 'investor'] } };
    const worker = await startWorker({ redis: url, threads: 0 });
    onTestFinished(() => worker.close());
    expect(await runQueuedBatch(batch, { redis: url })).toEqual(await run(batch));
  });
});
