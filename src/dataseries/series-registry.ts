import * as z from 'zod/mini';
import { formatWallTime } from '../core/bar.js';
import { AdaptiveMarketError } from '../core/errors.js';
import { optional } from '../core/schema.js';
import { showValue, validate } from '../core/validate.js';
import { signalOf } from '../signals/signal.js';
import { CATALOGUE, lastingMeasures, PORTFOLIO_CATALOGUE } from './catalogue/index.js';
import { seriesBySymbol } from './catalogue/portfolio-series.js';
import { definitionOf } from './define-series.js';
import { wallTimeAt } from './period.js';
import { Recorder } from './recorder.js';
import { type RecordingState, recordingState } from './recording.js';
import { RetiredTotals, retiredTotalsState } from './retired-totals.js';
import type {
  BarRange,
  SeriesAccess,
  SeriesColumn,
  SeriesInfo,
  SeriesParameters,
  SeriesPastValue,
  SeriesPoint,
  SeriesReference,
  SeriesRow,
  SeriesValue,
  UserSeries,
} from './series-access.js';
import { finite, type Reader, type SeriesContext } from './series-definition.js';
import { type SeriesChoice, SeriesIndex, statisticsIn } from './series-index.js';
import type { SeriesView } from './series-view.js';
import { fillTable, fillTableBySymbol, lacksSymbol, layOutTable, type TableSeries } from './table.js';
import { transform } from './transforms.js';

export const seriesRegistryState = z.strictObject({ recordings: z.array(recordingState), retired: retiredTotalsState });

const barRange = z.strictObject({ fromBar: optional(z.int()), toBar: optional(z.int()) });
const tableRange = z.extend(barRange, { dates: optional(z.boolean()) });
const RANGE = { code: 'SERIES_INVALID_RANGE', noun: 'range field' } as const;

/** So many readers are kept for `value`, which makes asking at every bar as cheap as subscribing. */
const KEPT_READERS = 64;

/** A series' value at a bar, as users see it. */
type ValueReader = (bar: number) => unknown;

interface Subscription {
  readonly read: ValueReader;
  readonly listener: (point: SeriesPoint<never>) => void;
  isOn: boolean;
  pending?: unknown;
}

/** The nearest parameter to a misplaced range would be no help. */
function refuseRangeIn(params: unknown): void {
  if (typeof params !== 'object' || params === null || !('fromBar' in params || 'toBar' in params)) return;
  throw new AdaptiveMarketError(
    'SERIES_UNKNOWN_PARAMETER',
    'A range of bars is not a parameter of a series. Pass it third: history(name, {}, { fromBar, toBar }).',
  );
}

const EVERY_SERIES_BY_SYMBOL = Object.keys(seriesBySymbol).map((name) => `security.${name}` as SeriesColumn);

/** The data series of a model or a portfolio: their values, history and subscribers. */
export class SeriesRegistry implements SeriesAccess {
  readonly series = { list: () => this.list() };
  /** What the series read. Pass it to `computeOverview`. */
  readonly view: SeriesContext;
  private readonly retired: RetiredTotals;
  private readonly index: SeriesIndex;
  private readonly recorder: Recorder;
  private readonly recentReaders = new Map<string, ValueReader>();
  /** Replaced, never changed, so that a listener may subscribe or stop while it is being called. */
  private subscriptions: readonly Subscription[] = [];

  constructor(view: SeriesView, userSeries: readonly UserSeries[] = []) {
    this.index = new SeriesIndex(view.portfolio ? PORTFOLIO_CATALOGUE : CATALOGUE);
    this.retired = new RetiredTotals(view, () => lastingMeasures(this.view));
    this.view = { ...view, retired: this.retired };
    this.recorder = new Recorder(this.view);
    if (!Array.isArray(userSeries)) {
      throw new AdaptiveMarketError(
        'SERIES_INVALID_DEFINITION',
        'Expected "series" to be a list: [defineSeries({ ... })].',
      );
    }
    const openInput = (series: unknown, params: unknown) => {
      const choice = this.index.choose(series, params);
      return { ...choice, at: this.open(choice, 'present') };
    };
    for (const series of userSeries) {
      const definition = definitionOf(series, openInput);
      this.index.add(series.name, definition);
    }
  }

  list(): SeriesInfo[] {
    return this.index.list();
  }

  value<Series extends SeriesReference>(
    series: Series,
    params?: SeriesParameters<Series>,
  ): SeriesValue<Series> | undefined {
    const choice = this.index.choose(series, params);
    const read = this.recentReaders.get(choice.key) ?? this.open(choice, 'present');
    this.recentReaders.delete(choice.key);
    this.recentReaders.set(choice.key, read);
    if (this.recentReaders.size > KEPT_READERS) this.recentReaders.delete(this.recentReaders.keys().next().value ?? '');
    return read(this.view.engine.lastBar) as SeriesValue<Series> | undefined;
  }

  history<Series extends SeriesReference>(
    series: Series,
    params?: SeriesParameters<Series>,
    range: BarRange = {},
  ): SeriesPoint<SeriesPastValue<Series>>[] {
    refuseRangeIn(params);
    const read = this.open(this.index.choose(series, params), 'past');
    const { firstBar, lastBar, columns } = this.view.engine;
    const { fromBar = firstBar, toBar = lastBar } = validate(barRange, range, RANGE);
    const points = [];
    for (let bar = Math.max(fromBar, firstBar); bar <= Math.min(toBar, lastBar); bar++) {
      const value = read(bar) as SeriesPastValue<Series> | undefined;
      if (value !== undefined) points.push({ bar, time: columns.time.at(bar), value });
    }
    return points;
  }

  table(columns: readonly SeriesColumn[], range: BarRange & { dates: true }): (SeriesRow & { date: string })[];
  table(columns: readonly SeriesColumn[], range?: BarRange & { dates?: boolean }): SeriesRow[];
  table(columns: readonly SeriesColumn[], options: BarRange = {}): object[] {
    const { dates, ...range } = validate(tableRange, options, RANGE);
    const statisticsOf = (name: string, params: unknown) => statisticsIn(this.index.choose(name, params).definition);
    const { portfolio } = this.view;
    const reserved = [...(dates ? ['date'] : []), ...(portfolio ? ['symbol'] : [])];
    const layout = layOutTable(portfolio ? (columns ?? EVERY_SERIES_BY_SYMBOL) : columns, statisticsOf, reserved);
    const parametersOf = ({ name, params }: TableSeries) => this.index.choose(name, params).definition.parameters;
    const bySymbol = portfolio ? layout.filter((series) => lacksSymbol(series, parametersOf(series))) : [];
    const rows =
      portfolio && bySymbol.length > 0
        ? fillTableBySymbol(this, layout, bySymbol, portfolio.securities, range)
        : fillTable(this, layout, range);
    const dateAt = (bar: number) => formatWallTime(wallTimeAt(this.view.engine, bar));
    return dates ? rows.map((row) => ({ date: dateAt(row.bar), ...row })) : rows;
  }

  subscribe<Series extends SeriesReference>(
    series: Series,
    listener: (point: SeriesPoint<SeriesValue<Series>>) => void,
  ): () => void;
  subscribe<Series extends SeriesReference>(
    series: Series,
    params: SeriesParameters<Series> | undefined,
    listener: (point: SeriesPoint<SeriesValue<Series>>) => void,
  ): () => void;
  subscribe(series: SeriesReference, second: unknown, third?: unknown): () => void {
    const [params, listener] = typeof second === 'function' ? [undefined, second] : [second, third];
    const choice = this.index.choose(series, params);
    if (typeof listener !== 'function') {
      throw new AdaptiveMarketError(
        'SERIES_INVALID_LISTENER',
        `The listener for "${choice.name}" is ${showValue(listener)}. Pass a function as the last argument.`,
      );
    }
    const subscription = { read: this.open(choice, 'present'), listener, isOn: true } as Subscription;
    const release = choice.isRecomputable ? undefined : this.recorder.hold(choice);
    // A moving average that was asked for a moment ago has taken the present bar for one that is not recorded.
    if (release) this.recentReaders.clear();
    this.subscriptions = [...this.subscriptions, subscription];
    return () => {
      if (!subscription.isOn) return;
      subscription.isOn = false;
      this.subscriptions = this.subscriptions.filter((other) => other !== subscription);
      release?.();
    };
  }

  /** Records, then notifies. Call it last in a step. If anything throws, the rest still runs and the first error follows. */
  afterBar(): void {
    this.retired.afterBar();
    if (this.subscriptions.length > 0 || !this.recorder.isIdle) this.publish();
  }

  saveState(): z.infer<typeof seriesRegistryState> {
    return { recordings: this.recorder.saveState(), retired: this.retired.saveState() };
  }

  /** Call it once the engine and the paper trader have been restored. */
  loadState({ recordings, retired }: z.infer<typeof seriesRegistryState>): void {
    this.retired.loadState(retired);
    this.recorder.loadState(recordings, (state) => this.chooseRecorded(state));
    this.recentReaders.clear();
  }

  private chooseRecorded({ name, parameters, isDistribution }: RecordingState): SeriesChoice | undefined {
    try {
      const choice = this.index.choose(name, JSON.parse(parameters));
      choice.definition.open(this.view, choice.parameters);
      return isDistribution === (choice.definition.kind === 'distribution') ? choice : undefined;
    } catch {
      // A user's series that was not passed in again, or whose parameters have changed since.
      return undefined;
    }
  }

  private publish(): void {
    const { subscriptions } = this;
    const bar = this.view.engine.lastBar;
    const time = this.view.engine.columns.time.at(bar);
    const errors: unknown[] = [];
    this.recorder.recordBar((error) => errors.push(error));
    // Every value is taken before any listener runs, since a listener may change settings.
    for (const subscription of subscriptions) {
      try {
        subscription.pending = subscription.read(bar);
      } catch (error) {
        errors.push(error);
      }
    }
    this.recorder.releaseReadings();
    for (const subscription of subscriptions) {
      const { pending: value, listener, isOn } = subscription;
      subscription.pending = undefined;
      try {
        if (isOn && value !== undefined) listener({ bar, time, value: value as never });
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) throw errors[0];
  }

  /** For a series that is not recomputable, `past` gives only what was recorded, even of the newest bar. */
  private open(choice: SeriesChoice, tense: 'present' | 'past'): ValueReader {
    const { definition, transforms } = choice;
    const { engine } = this.view;
    const isTransformed = choice.key !== choice.sourceKey;
    const openSource = () =>
      choice.isRecomputable
        ? definition.open(this.view, choice.parameters)
        : this.openRecorded(choice, tense === 'past' || isTransformed);
    const openNumbers = () => {
      const read = openSource() as Reader<number | undefined>;
      return (bar: number) => read(bar) ?? Number.NaN;
    };
    const read = isTransformed
      ? transform(this.view, { open: openNumbers, hasGaps: definition.hasGaps ?? false }, transforms).open()
      : openSource();
    return (bar) => {
      const reading = bar >= engine.firstBar && bar <= engine.lastBar ? read(bar) : undefined;
      if (typeof reading !== 'number') return reading;
      return definition.kind === 'signal' ? signalOf(reading) : finite(reading);
    };
  }

  private openRecorded(choice: SeriesChoice, onlyIfRecorded: boolean): ValueReader {
    const { definition, parameters } = choice;
    const readPresent = definition.open(this.view, parameters);
    return (bar) => {
      const recording = this.recorder.recordingOf(choice);
      const isRecorded = recording !== undefined && recording.lastBar >= bar;
      if (bar < this.view.engine.lastBar) return recording?.at(bar);
      // Evaluations are not part of a snapshot, so right after a restore only the recording has them.
      if (isRecorded && (onlyIfRecorded || definition.needsGeneEvaluations)) return recording.at(bar);
      if (onlyIfRecorded && !recording?.isOn) return undefined;
      return this.recorder.freshReadingOf(choice) ?? readPresent(bar);
    };
  }
}
