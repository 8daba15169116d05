import * as z from 'zod/mini';
import { AdaptiveMarketError } from '../../core/errors.js';
import type { Column } from '../../core/history.js';
import { didYouMean } from '../../core/nearest-match.js';
import { optional } from '../../core/schema.js';
import { showValue, validate } from '../../core/validate.js';
import type { SeriesPoint } from '../../dataseries/series-access.js';
import type { PortfolioRecord } from '../../forecast/portfolio-record.js';

/** A portfolio's series. All but the first are of one security, and need its `symbol`. */
export type PortfolioSeriesName = 'simulator.wealth' | 'security.price' | 'security.score' | 'security.weight';

const OF_SECURITY = { 'security.price': 'close', 'security.score': 'score', 'security.weight': 'weight' } as const;
const parameters = z.strictObject({ symbol: optional(z.string()) });

/** Reads a portfolio's history by the names of series, and tells listeners of each new bar. */
export class PortfolioSeries {
  private subscriptions: { column: Column; listener: (point: SeriesPoint) => void }[] = [];

  constructor(private readonly record: PortfolioRecord) {}

  history(name: PortfolioSeriesName, params: unknown): SeriesPoint[] {
    const column = this.columnOf(name, params);
    const { firstBar, lastBar } = this.record.history;
    const points = Array.from({ length: lastBar - firstBar + 1 }, (_, index) => this.pointOf(column, firstBar + index));
    return points.filter(({ value }) => !Number.isNaN(value));
  }

  subscribe(name: PortfolioSeriesName, params: unknown, listener: unknown): () => void {
    const column = this.columnOf(name, params);
    if (typeof listener !== 'function')
      throw new AdaptiveMarketError(
        'SERIES_INVALID_PARAMETER',
        `The listener must be a function (got ${showValue(listener)}).`,
      );
    return this.watch(column, listener as (point: SeriesPoint) => void);
  }

  watch(column: Column, listener: (point: SeriesPoint) => void): () => void {
    const subscription = { column, listener };
    this.subscriptions = [...this.subscriptions, subscription];
    return () => {
      this.subscriptions = this.subscriptions.filter((other) => other !== subscription);
    };
  }

  /** Every listener is told, even if one throws. The first error is then passed on. */
  publish(): void {
    const errors: unknown[] = [];
    for (const subscription of this.subscriptions) {
      const point = this.pointOf(subscription.column, this.record.history.lastBar);
      try {
        if (!Number.isNaN(point.value) && this.subscriptions.includes(subscription)) subscription.listener(point);
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) throw errors[0];
  }

  private pointOf(column: Column, bar: number): SeriesPoint {
    return { bar, time: this.record.columns.time.at(bar), value: column.at(bar) };
  }

  private columnOf(name: PortfolioSeriesName, params: unknown = {}): Column {
    const subject = {
      code: 'SERIES_INVALID_PARAMETER',
      unknownCode: 'SERIES_UNKNOWN_PARAMETER',
      noun: 'parameter',
    } as const;
    const { symbol } = validate(parameters, params, subject);
    if (name === 'simulator.wealth') return this.record.columns.wealth;
    if (!Object.hasOwn(OF_SECURITY, name)) {
      const names = ['simulator.wealth', ...Object.keys(OF_SECURITY)];
      throw new AdaptiveMarketError(
        'SERIES_UNKNOWN',
        `A portfolio has no series ${showValue(name)}. It has ${names.join(', ')}.`,
      );
    }
    const columns = this.record.securities.get(symbol ?? '');
    if (columns) return columns[OF_SECURITY[name]];
    throw new AdaptiveMarketError(
      'SERIES_INVALID_PARAMETER',
      `"${name}" needs the "symbol" of one of the portfolio's securities (got ${showValue(symbol)}).${didYouMean(symbol ?? '', this.record.securities.keys())}`,
    );
  }
}
