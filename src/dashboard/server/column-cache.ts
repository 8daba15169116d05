import type { Forecaster } from '../../model/forecaster.js';
import { readColumn, type SeriesRequest } from '../../report/readings.js';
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
