import { messageOf } from '../../core/errors.js';
import type { Forecaster } from '../../model/forecaster.js';
import { bucketEnds, bucketsOf } from '../../report/figures/buckets.js';
import { describeSeries, readColumn, type SeriesRequest, tradeDirections } from '../../report/readings.js';
import type { Series } from '../layout.js';
import { isPlain, styleOf } from '../layout-rules.js';
import type { Answers, QueryOf, Trace } from '../protocol.js';
import { Recent } from './recent.js';

const KEPT_COLUMNS = 64;

/** The past of charted series, so that a frame works out only the bars that are new. */
export class ColumnCache {
  private readonly columns = new Recent<{ fromBar: number; values: Float64Array }>(KEPT_COLUMNS);

  constructor(private readonly model: Forecaster) {}

  /** A reader that holds from `fromBar` to `toBar`, and gives NaN where there is no value. */
  read({ name, params }: SeriesRequest, fromBar: number, toBar: number): (bar: number) => number {
    const { model } = this;
    const key = JSON.stringify([name, params ?? {}]);
    const [from, to] = [Math.max(fromBar, model.firstBar), Math.min(toBar, model.barCount)];
    const fresh = (first: number, last: number) => readColumn(model, { name, params }, first, last);
    let column = this.columns.get(key);
    const end = column ? column.fromBar + column.values.length : 0;
    if (!column || from > end || to < column.fromBar) {
      column = { fromBar: from, values: fresh(from, to) };
    } else if (from < column.fromBar || to >= end) {
      const keptFrom = Math.max(column.fromBar, model.firstBar);
      const start = Math.min(from, keptFrom);
      const values = new Float64Array(Math.max(to + 1, end) - start);
      if (start < keptFrom) values.set(fresh(start, keptFrom - 1));
      values.set(column.values.subarray(keptFrom - column.fromBar), keptFrom - start);
      if (to >= end) values.set(fresh(end, to), end - start);
      column = { fromBar: start, values };
    }
    this.columns.set(key, column);
    const { values, fromBar: start } = column;
    return (bar) => (bar >= from && bar <= to ? values[bar - start] : Number.NaN);
  }
}

interface Window {
  columns: ColumnCache;
  fromBar: number;
  ends: number[];
  barsPerPoint: number;
}

const FORECAST_PRICES = ['forecast.price', 'forecast.intervalLow', 'forecast.intervalHigh'];

/** A forecast is drawn at the bar that it is for. At the bar that made it, it would seem to track the price. */
const leadOf = (series: Series) => (FORECAST_PRICES.includes(series.name) && isPlain(series) ? 1 : 0);

function traceOf(model: Forecaster, series: Series, { columns, fromBar, ends, barsPerPoint }: Window): Trace {
  const readerOf = (name: string, params?: Series['params'], lead = 0) => {
    const read = columns.read({ name, params }, fromBar - lead, (ends.at(-1) ?? 0) - lead);
    return lead === 0 ? read : (bar: number) => read(bar - lead);
  };
  const cut = (name: string, params?: Series['params'], lead = 0) =>
    bucketsOf(readerOf(name, params, lead), fromBar, ends);
  const { name, params } = series;
  const trace: Trace = { ...describeSeries(model, series), ...cut(name, params, leadOf(series)) };
  if (name === 'forecast.signal' && barsPerPoint === 1) return { ...trace, closes: cut('security.price').values };
  if (name.startsWith('agent.')) {
    const { values, lows = values } = cut('agent.age', { slot: params?.slot ?? 0 });
    return { ...trace, births: [...lows.keys()].filter((index) => lows[index] === 0) };
  }
  const style = styleOf(series);
  if (style === 'growth') {
    const returnAt = readerOf(name, params);
    return { ...trace, ...bucketsOf((bar) => 1 + returnAt(bar), fromBar, ends), unit: 'ratio' };
  }
  if (style === 'trades') {
    const closes = barsPerPoint === 1 ? cut('security.price').values : undefined;
    return { ...trace, ...bucketsOf(tradeDirections(model), fromBar, ends), closes };
  }
  if (style === 'rightWrong' && barsPerPoint === 1) return { ...trace, scores: cut('forecast.score').values };
  if (style !== 'ohlc' && style !== 'candles') return trace;
  const [low, high, open] = [cut('security.low'), cut('security.high'), readerOf('security.open')];
  const opens = ends.map((_, index) => open(index === 0 ? fromBar : ends[index - 1] + 1));
  return { ...trace, opens, lows: low.lows ?? low.values, highs: high.highs ?? high.values };
}

export function chartAnswer(model: Forecaster, columns: ColumnCache, query: QueryOf<'chart'>): Answers['chart'] {
  const firstBar = model.firstBar;
  const span = query.bars ?? Infinity;
  const lastShown = Math.min(Math.max(query.toBar ?? Infinity, firstBar + span - 1), model.barCount);
  const fromBar = Math.max(firstBar, lastShown - span + 1);
  const barsPerPoint = Math.max(1, Math.ceil((lastShown - fromBar + 1) / query.points));
  const bars = bucketEnds(fromBar, lastShown, barsPerPoint);
  // Every chart has room for the bar to come, so that linked charts line up.
  if (bars.length > 0 && lastShown === model.barCount) bars.push(lastShown + 1);
  const traces = query.series.map((series): Trace => {
    try {
      return traceOf(model, series, { columns, fromBar, ends: bars, barsPerPoint });
    } catch (error) {
      return { kind: 'number', unit: 'none', values: bars.map(() => null), problem: messageOf(error) };
    }
  });
  const dated = (some: number[]) => ({ bars: some, times: some.map((bar) => model.wallTimeAt(bar)) });
  const starts = barsPerPoint > 1 ? dated(bars.map((_, point) => (bars[point - 1] ?? fromBar - 1) + 1)) : undefined;
  return { ...dated(bars), barsPerPoint, starts, traces };
}
