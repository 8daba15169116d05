import { type Bar, wallClock } from '../../core/bar.js';
import { AdaptiveMarketError } from '../../core/errors.js';
import { withoutNegativeZero } from '../../core/numbers.js';
import type { SeriesAccess, SeriesColumn } from '../../dataseries/series-access.js';
import { cellOf, type TableSeries } from '../../dataseries/table.js';
import { isBeforeStart } from '../../engine/settings.js';
import type { Extensions } from '../../model/extensions.js';
import { Model } from '../../model/model.js';
import { alignByTime } from '../../model/portfolio/align-by-time.js';
import { Portfolio } from '../../model/portfolio/portfolio.js';
import { resolveSettings } from '../../model/settings.js';
import { closeDating } from '../../quotes/resample/reader-resampler.js';
import { headlineOf } from '../../report/headline.js';
import { marketCaution } from '../../verdict/market-caution.js';
import { fitSimulatorStart } from '../feeding/fit-simulator-start.js';
import { SeriesCsv } from '../files/export/csv-text.js';
import { notesOfIgnoredColumns } from '../files/quotes/ignored-columns.js';
import { readQuotes } from '../files/quotes/read-quotes.js';
import { loadPlugins } from '../plugins.js';
import { type FinalValues, failureOf, type Job, type JobOutcome } from './job.js';
import { unpackSecurities } from './portfolio-quotes.js';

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

/** A new model or portfolio, before its bars. */
interface Subject {
  readonly model: Model | Portfolio;
  /** Bars, or a portfolio's bars of each time. */
  readonly steps: readonly unknown[];
  hasForecast(): boolean;
  /** Once it has run. */
  warnings(): string[];
  readonly notes?: string[];
}

/** Makes the subject of any job on the same quotes. */
type Setup = (job: Job, extensions: Extensions) => Subject;

async function modelSetup({ job: { quoteOptions }, quotes }: Task): Promise<Setup> {
  const { bars: read, warnings, layout } = await readQuotes(quotes, quoteOptions);
  const bars = closeDating(quoteOptions.resample as string | undefined)(read);
  return (job, extensions) => {
    const { settings, notice } = fitSimulatorStart(job.settings, expectedBars(job, bars));
    const model = new Model(settings, extensions);
    return {
      model,
      steps: bars,
      notes: notesOfIgnoredColumns([layout]),
      hasForecast: () => model.latest.forecast !== undefined,
      warnings: () => [
        ...warnings.map(({ message }) => message),
        ...(notice ? [notice] : []),
        ...(marketCaution(model.verdictView) ? [STALLED] : []),
      ],
    };
  };
}

async function portfolioSetup({ quotes }: Task): Promise<Setup> {
  const securities = unpackSecurities(quotes);
  const steps = alignByTime(securities);
  return ({ settings }, extensions) => {
    const model = new Portfolio(Object.keys(securities), settings, extensions);
    return {
      model,
      steps,
      hasForecast: () => model.cycle.engine.securities.some(({ score }) => !Number.isNaN(score)),
      warnings: () => model.notices().map(({ message }) => message),
    };
  };
}

/** Keeps the last file's bars, since the jobs of one file come one after another. */
export class QuoteCache {
  private last: { key: string; setup: Promise<Setup> } | undefined;

  setupFor(task: Task): Promise<Setup> {
    const { quotesDigest, quoteOptions, portfolio } = task.job;
    const key = JSON.stringify([quotesDigest, quoteOptions]);
    if (this.last?.key !== key) this.last = { key, setup: (portfolio ? portfolioSetup : modelSetup)(task) };
    return this.last.setup;
  }
}

/** Whether the final value may rest on the series' own past, which is there only if it was recorded. */
function needsPast({ name, params = {} }: TableSeries, userSeries: readonly string[]): boolean {
  return 'movingAverage' in params || 'autocorrelation' in params || userSeries.includes(name);
}

/** JSON has no -0, NaN or infinity, and a value must be the same whether or not it has travelled as JSON. */
function asJson(value: ReturnType<typeof cellOf>): FinalValues['values'][number] {
  if (typeof value !== 'number') return value ?? null;
  return Number.isFinite(value) ? withoutNegativeZero(value) : null;
}

/** Steps through the bars until `limit` of them have a forecast, and tells how many have. */
async function evolve(
  { model, steps, hasForecast }: Subject,
  limit: number,
  beforeLast: () => void,
  signal?: AbortSignal,
) {
  let evolved = 0;
  function* feed() {
    for (let index = 0; index < steps.length && evolved < limit; index++) {
      if (index === steps.length - 1 || evolved === limit - 1) beforeLast();
      const { barCount } = model;
      yield steps[index] as never;
      if (model.barCount > barCount && hasForecast()) evolved++;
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
  const setup = await cache.setupFor(task);
  const extensions = await loadPlugins(task.plugins);
  const subject = setup(job, extensions);
  const { model } = subject;
  const access = model as SeriesAccess;
  const { layout } = new SeriesCsv(access, job.series as SeriesColumn[]);

  // Some series are worked out only while subscribed to. Most need that for the last bar alone, which costs far less.
  const stops = new Map<TableSeries, () => void>();
  const watch = (wanted: readonly TableSeries[]) => {
    for (const series of wanted) {
      if (!stops.has(series))
        stops.set(
          series,
          access.subscribe(series.name, series.params, () => {}),
        );
    }
  };
  const userSeries = extensions.series?.map(({ name }) => name) ?? [];
  watch(layout.filter((series) => job.wantsHistory || needsPast(series, userSeries)));
  const evolved = await evolve(subject, job.bars ?? Infinity, () => watch(layout), signal);
  if (evolved === 0) {
    throw new AdaptiveMarketError(
      'BATCH_TOO_FEW_BARS',
      `Its ${subject.steps.length} bars end before the first forecast. Use a longer file, or change the setting warmUpBars or start.`,
    );
  }

  const verdict = model.verdict({ trials: job.trials });
  const { finding, sentence, cautions, trials } = verdict;
  const final = {
    bar: model.barCount,
    time: model.lastTime ?? 0,
    utcOffset: withoutNegativeZero(access.value('security.utcOffset') ?? 0),
    ruined: access.value('simulator.wealth') === 0,
    verdict: { finding, sentence, cautions, trials },
    headline: headlineOf(model, verdict),
    values: layout.flatMap(({ name, params, cells }) => {
      const value = access.value(name, params);
      return cells.map(({ statistic }) => asJson(cellOf(value, statistic)));
    }),
    warnings: subject.warnings(),
    notes: subject.notes ?? [],
  };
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
