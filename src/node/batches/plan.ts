import { parse } from 'node:path';
import { AdaptiveMarketError } from '../../core/errors.js';
import type { SeriesColumn } from '../../dataseries/series-access.js';
import type { Extensions } from '../../model/extensions.js';
import { Model } from '../../model/model.js';
import { Portfolio } from '../../model/portfolio/portfolio.js';
import { resolveSettings } from '../../model/settings.js';
import { SeriesCsv } from '../files/export/csv-text.js';
import { loadPlugins } from '../plugins.js';
import { type CheckedBatch, checkBatch, DEFAULT_SERIES, PORTFOLIO_SERIES, settingsCheckOf } from './batch.js';
import { findFiles } from './find-files.js';
import { type Combination, checkSize, combinationsOf } from './grid.js';
import type { Job } from './job.js';
import { identifyPlugins, type KnownPlugin } from './job.js';
import { checkHistoryFiles, exportedLabels, labelsInExport, withoutOutputs } from './outputs.js';
import { type PortfolioQuotes, readPortfolioQuotes } from './portfolio-quotes.js';

export interface PlannedModel {
  readonly model: string;
  readonly run: number;
  readonly combination: Combination;
}

/** A batch whose settings and series are known to be valid, laid out model by model. */
export interface Plan {
  readonly batch: CheckedBatch;
  readonly files: readonly { readonly file: string; readonly models: readonly PlannedModel[] }[];
  /** Only in a batch of portfolios, whose one "file" this is. */
  readonly portfolio: PortfolioQuotes | undefined;
  readonly total: number;
  readonly series: Job['series'];
  readonly labels: readonly string[];
  /** Those of the labels that go into the export, in its order. */
  readonly exported: readonly string[];
  readonly csv: SeriesCsv;
  readonly extensions: Extensions;
  readonly plugins: readonly KnownPlugin[];
  /** The batch's own, or else one that was just drawn. */
  readonly seed: number;
}

/** The files' names without extension, told apart even where the file system ignores case. */
function withUniqueStems(files: readonly string[]): { file: string; stem: string }[] {
  const taken = new Set<string>();
  return files.map((file) => {
    const { name } = parse(file);
    let stem = name;
    for (let copy = 2; taken.has(stem.toLowerCase()); copy++) stem = `${name}-${copy}`;
    taken.add(stem.toLowerCase());
    return { file, stem };
  });
}

function modelsOf(stem: string, combinations: readonly Combination[], batch: CheckedBatch): PlannedModel[] {
  const hasGrid = Object.keys(batch.grid).length > 0;
  return combinations.flatMap((combination, index) =>
    Array.from({ length: batch.runs }, (_, offset) => {
      const run = batch.firstRun + offset;
      return { model: `${stem}${hasGrid ? `_g${index + 1}` : ''}_${run}`, run, combination };
    }),
  );
}

const EXPOSURE = 'forecast.exposure';

/** With sizing, a signal alone does not say how much to hold. */
function defaultSeries(combinations: readonly Combination[], inExport: readonly string[] = []): string[] {
  const isSized = ({ settings }: Combination) => resolveSettings(settings).sizing.enabled;
  return inExport.includes(EXPOSURE) || combinations.some(isSized) ? [...DEFAULT_SERIES, EXPOSURE] : DEFAULT_SERIES;
}

/** A security's own series need its symbol, and so must be named. */
function allSeries(sample: Model | Portfolio): string[] {
  const names = sample.series.list().map(({ name }) => name);
  return sample instanceof Portfolio ? names.filter((name) => !name.startsWith('security.')) : names;
}

/** Whatever would fail every job fails here, before any has run and before anything is written. */
export async function planBatch(input: unknown): Promise<Plan> {
  const batch = checkBatch(input);
  const files = await withoutOutputs(await findFiles(batch.files), batch);
  const total = checkSize(batch, batch.portfolio ? 1 : files.length);
  const extensions = await loadPlugins(batch.plugins);
  const combinations = combinationsOf(batch);
  for (const { settings } of combinations) settingsCheckOf(batch)(settings);
  const portfolio = batch.portfolio ? await readPortfolioQuotes(batch) : undefined;
  const create = ({ settings }: Combination) =>
    portfolio ? new Portfolio(portfolio.symbols, settings, extensions) : new Model(settings, extensions);
  // Only a model knows which genes and symbols there are, but it is far slower to make than settings are to check.
  if (Object.keys(batch.grid).some((path) => /^(genome|forecast\.rule|weights|securities)/.test(path)))
    combinations.forEach(create);

  const sample = create(combinations[0]);
  if (!Number.isSafeInteger(sample.seed + (batch.firstRun + batch.runs - 1))) {
    throw new AdaptiveMarketError(
      'BATCH_INVALID',
      'The seed plus the last run number is too large. Use a smaller seed.',
    );
  }
  const inExport = await labelsInExport(batch);
  const usual = portfolio ? PORTFOLIO_SERIES : defaultSeries(combinations, inExport);
  const series = batch.series === 'all' ? allSeries(sample) : (batch.series ?? usual);
  const csv = new SeriesCsv(sample as Model, series as SeriesColumn[], batch.exportDates);
  // An export may have a row for each security, but a batch has one value, and so needs the symbol.
  if (portfolio) for (const { name, params } of csv.layout) (sample as Model).value(name, params);
  const labels = csv.layout.flatMap(({ cells }) => cells.map(({ label }) => label));
  const planned = (portfolio ? [portfolio] : withUniqueStems(files)).map(({ file, stem }) => ({
    file,
    models: modelsOf(stem, combinations, batch),
  }));
  await checkHistoryFiles(
    batch,
    planned.flatMap(({ models }) => models.map(({ model }) => model)),
    files,
  );
  return {
    batch,
    files: planned,
    portfolio,
    total,
    series,
    labels,
    exported: exportedLabels(batch, labels, inExport),
    csv,
    extensions,
    plugins: await identifyPlugins(batch.plugins),
    seed: sample.seed,
  };
}
