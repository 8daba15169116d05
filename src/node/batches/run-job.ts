import { type Bar, wallClock } from '../../core/bar.js';
import { AdaptiveMarketError } from '../../core/errors.js';
import type { SeriesColumn } from '../../dataseries/series-access.js';
import { cellOf, type TableSeries } from '../../dataseries/table.js';
import { isBeforeStart } from '../../engine/settings.js';
import { Model } from '../../model/model.js';
import { resolveSettings } from '../../model/settings.js';
import { marketCaution } from '../../verdict/market-caution.js';
import { fitSimulatorStart } from '../feeding/fit-simulator-start.js';
import { SeriesCsv } from '../files/export/csv-text.js';
import { type Quotes, readQuotes } from '../files/quotes/read-quotes.js';
import { loadPlugins } from '../plugins.js';
import { type FinalValues, failureOf, type Job, type JobOutcome } from './job.js';

/** Without figures, so that a file's runs give it once. */
const STALLED =
  'In some runs the virtual market stalled or strayed, so their forecasts mean little. Use 2000 or more agents, or the preset "trader".';

/** A job, with what the machine that runs it adds. */
export interface Task {
  job: Job;
  quotes: Uint8Array;
  /** This machine's paths of the job's plug-ins. */
  plugins: string[];
}

/** Keeps the last file's bars, since the jobs of one file come one after another. */
export class QuoteCache {
  private last: { key: string; quotes: Promise<Quotes> } | undefined;

  read({ job, quotes }: Task): Promise<Quotes> {
    const key = JSON.stringify([job.quotesDigest, job.quoteOptions]);
    if (this.last?.key !== key) this.last = { key, quotes: readQuotes(quotes, job.quoteOptions) };
    return this.last.quotes;
  }
}

/** Whether the final value may rest on the series' own past, which is there only if it was recorded. */
function needsPast({ name, params = {} }: TableSeries, userSeries: readonly string[]): boolean {
  return 'movingAverage' in params || 'autocorrelation' in params || userSeries.includes(name);
}

/** JSON has no -0, NaN or infinity, and a value must be the same whether or not it has travelled as JSON. */
function asJson(value: ReturnType<typeof cellOf>): FinalValues['values'][number] {
  if (typeof value !== 'number') return value ?? null;
  return Number.isFinite(value) ? value + 0 : null;
}

/** Steps through the bars until `limit` of them have a forecast, and tells how many have. */
async function evolve(model: Model, bars: Bar[], limit: number, beforeLast: () => void, signal?: AbortSignal) {
  let evolved = 0;
  function* feed() {
    for (let index = 0; index < bars.length && evolved < limit; index++) {
      if (index === bars.length - 1 || evolved === limit - 1) beforeLast();
      const { barCount } = model;
      yield bars[index];
      if (model.barCount > barCount && model.latest.forecast !== undefined) evolved++;
    }
  }
  await model.run(feed(), { signal });
  return evolved;
}

/** The bars that the model will take, warm-up included. */
function expectedBars({ settings, bars: limit }: Job, bars: readonly Bar[]): number {
  if (limit === undefined) return bars.length;
  const { warmUpBars, start } = resolveSettings(settings);
  const beforeStart = bars.findIndex((bar) => !isBeforeStart(start, bar.time, wallClock(bar)));
  return Math.min(bars.length, Math.max(warmUpBars - 1, beforeStart) + limit);
}

async function runModel(task: Task, cache: QuoteCache, signal?: AbortSignal): Promise<JobOutcome> {
  const { job } = task;
  const { bars, warnings } = await cache.read(task);
  const extensions = await loadPlugins(task.plugins);
  const { settings, notice } = fitSimulatorStart(job.settings, expectedBars(job, bars));
  const model = new Model(settings, extensions);
  const { layout } = new SeriesCsv(model, job.series as SeriesColumn[]);

  // Some series are worked out only while subscribed to. Most need that for the last bar alone, which costs far less.
  const stops = new Map<TableSeries, () => void>();
  const watch = (wanted: readonly TableSeries[]) => {
    for (const series of wanted) {
      if (!stops.has(series))
        stops.set(
          series,
          model.subscribe(series.name, series.params, () => {}),
        );
    }
  };
  const userSeries = extensions.series?.map(({ name }) => name) ?? [];
  watch(layout.filter((series) => job.wantsHistory || needsPast(series, userSeries)));
  const evolved = await evolve(model, bars, job.bars ?? Infinity, () => watch(layout), signal);
  if (evolved === 0) {
    throw new AdaptiveMarketError(
      'BATCH_TOO_FEW_BARS',
      `Its ${bars.length} bars end before the first forecast. Use a longer file, or change the setting warmUpBars or start.`,
    );
  }

  const { finding, sentence, cautions, trials } = model.verdict({ trials: job.trials });
  const final = {
    bar: model.barCount,
    time: model.lastTime ?? 0,
    utcOffset: (model.value('security.utcOffset') ?? 0) + 0,
    ruined: model.value('simulator.wealth') === 0,
    verdict: { finding, sentence, cautions, trials },
    values: layout.flatMap(({ name, params, cells }) => {
      const value = model.value(name, params);
      return cells.map(({ statistic }) => asJson(cellOf(value, statistic)));
    }),
    warnings: warnings.map(({ message }) => message),
  };
  if (notice) final.warnings.push(notice);
  if (marketCaution(model.verdictView)) final.warnings.push(STALLED);
  if (evolved < (job.bars ?? 0)) final.warnings.push(`The file ends after ${evolved} of the ${job.bars} bars.`);
  for (const stop of stops.values()) stop();
  return { final, snapshot: job.wantsSnapshot ? model.snapshot() : undefined };
}

/** Runs one model. The calling thread, the pool and the queue's workers all come here, so their rows are the same. */
export async function runJob(task: Task, cache: QuoteCache, signal?: AbortSignal): Promise<JobOutcome> {
  try {
    return await runModel(task, cache, signal);
  } catch (error) {
    signal?.throwIfAborted();
    return { failure: failureOf(error) };
  }
}
