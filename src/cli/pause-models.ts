import { serveDashboard } from '../dashboard/server/serve-dashboard.js';
import type { Batch } from '../node/batches/batch.js';
import { checkBatch } from '../node/batches/batch.js';
import { modelFileOf } from '../node/batches/outputs.js';
import { NewBars } from '../node/feeding/new-bars.js';
import { notesOfIgnoredColumns } from '../node/files/quotes/ignored-columns.js';
import { readQuotes } from '../node/files/quotes/read-quotes.js';
import { loadModel } from '../node/files/save-model.js';
import { loadPlugins } from '../node/plugins.js';
import { closeDating } from '../quotes/resample/reader-resampler.js';
import type { BatchRow } from '../report/batch-result.js';
import { openBrowser } from './open-browser.js';
import { interruption, notify, warn } from './terminal.js';

/** Each holds a whole model in memory. */
const MOST_DASHBOARDS = 20;

async function servePaused(batch: Batch, path: string, row: BatchRow) {
  const model = await loadModel(path, await loadPlugins(batch.plugins));
  const quotes = await readQuotes(row.file, batch.quotes);
  const bars = closeDating(batch.quotes?.resample)(quotes.bars);
  const warnings = [...quotes.warnings, ...notesOfIgnoredColumns([quotes.layout])];
  const newBars = new NewBars(model, { acceptedTo: 0, acceptRevisions: false, startsMidBar: false, onWarning: warn });
  const { trials } = row.verdict;
  return serveDashboard(model, { bars: newBars.among(bars), paused: true, title: row.model, trials, warnings });
}

/** Shows each saved model of a batch in a dashboard, paused where it ended, until Ctrl-C. */
export async function pauseModels(batch: Batch, rows: readonly BatchRow[]): Promise<void> {
  const checked = checkBatch(batch);
  const shown = rows.slice(0, MOST_DASHBOARDS);
  const dashboards: Awaited<ReturnType<typeof servePaused>>[] = [];
  try {
    for (const row of shown) dashboards.push(await servePaused(batch, modelFileOf(checked, row.model) ?? '', row));
    await interruption(() => {
      const which = shown.length < rows.length ? `The first ${shown.length} models` : 'The models';
      notify(`${which} are paused at these addresses, until Ctrl-C.`);
      for (const [index, { model }] of shown.entries()) notify(`${model} ${dashboards[index].url}`);
      openBrowser(dashboards[0].url);
    });
  } finally {
    await Promise.all(dashboards.map((dashboard) => dashboard.close()));
  }
}
