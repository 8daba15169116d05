import { type Bar, MAX_CUSTOM_INPUTS } from '../core/bar.js';
import { AdaptiveMarketError } from '../core/errors.js';
import { showValue } from '../core/validate.js';
import { midOf } from './mid-price.js';

/** A quote as most JavaScript libraries give it. It needs one of `date`, `time` and `timestamp`. Prices may be text. */
export interface DatedQuote {
  /** When the bar was, as a Date or epoch milliseconds. */
  date?: Date | number;
  /** Stands in for `date`. */
  time?: Date | number;
  /** Stands in for `date` and `time`. */
  timestamp?: Date | number;
  /** The opening price. */
  open?: number | string | null;
  /** The highest price. */
  high?: number | string | null;
  /** The lowest price. */
  low?: number | string | null;
  /** The closing price. Default: the mid of the bid and ask. */
  close?: number | string | null;
  /** The quantity traded. */
  volume?: number | string | null;
  /** The best bid. */
  bid?: number | string | null;
  /** The best ask. */
  ask?: number | string | null;
  /** Further inputs for the agents. */
  custom?: readonly number[];
  /** Minutes by which the market's wall clock is ahead of UTC. */
  utcOffset?: number;
}

const OPTIONAL_FIELDS = ['open', 'high', 'low', 'volume', 'bid', 'ask', 'utcOffset'] as const;
const LARGEST_TIME = 7.3e12;
/** As milliseconds these fall in January 1970, and as seconds between 1973 and 2054. */
const LIKELY_SECONDS = { from: 1e8, to: 2.678e9 };

function invalid(message: string): AdaptiveMarketError {
  return new AdaptiveMarketError('QUOTE_BAR_INVALID', message);
}

function numberOf(value: unknown, field: string): number | undefined {
  if (value === undefined || value === null) return undefined;
  const number = typeof value === 'string' && /^[-+]?[\d.]+(?:e[-+]?\d+)?$/i.test(value) ? Number(value) : value;
  if (typeof number === 'number' && Number.isFinite(number)) return number;
  throw invalid(`The quote's ${field} is ${showValue(value)}. Give a finite number.`);
}

function timeOf(value: unknown): number {
  const time = value instanceof Date ? value.getTime() : value;
  if (typeof time !== 'number' || !(Math.abs(time) < LARGEST_TIME)) {
    throw invalid(`The quote's time is ${showValue(value)}. Give a valid Date or epoch milliseconds.`);
  }
  if (!(value instanceof Date) && time >= LIKELY_SECONDS.from && time < LIKELY_SECONDS.to) {
    throw invalid(`The quote's time, ${time}, looks like epoch seconds. Multiply it by 1000, or give a Date.`);
  }
  return time;
}

/** The bar for an object with a Date, such as `{ date, open, high, low, close, volume }`. Other fields are ignored. */
export function barFromObject(quote: DatedQuote): Bar {
  if (typeof quote !== 'object' || quote === null) {
    throw invalid(`Expected an object with a date and a close, but got ${showValue(quote)}.`);
  }
  const bar: Bar = { time: timeOf(quote.date ?? quote.time ?? quote.timestamp), close: Number.NaN };
  for (const field of OPTIONAL_FIELDS) {
    const value = numberOf(quote[field], field);
    if (value !== undefined) bar[field] = value;
  }
  const close = numberOf(quote.close, 'close') ?? (bar.bid && bar.ask ? midOf(bar.bid, bar.ask) : undefined);
  if (close === undefined) {
    throw invalid(`The quote of ${new Date(bar.time).toISOString()} has no close, nor a bid and an ask. Leave it out.`);
  }
  bar.close = close;
  const { custom } = quote;
  if (custom === undefined) return bar;
  if (!Array.isArray(custom) || custom.length > MAX_CUSTOM_INPUTS || !custom.every(Number.isFinite)) {
    throw invalid(`The quote's custom inputs must be a list of up to ${MAX_CUSTOM_INPUTS} finite numbers.`);
  }
  return { ...bar, custom: [...custom] };
}

/** The bar for an array `[epoch milliseconds, open, high, low, close, volume]`, as ccxt gives. */
export function barFromOhlcv(row: readonly (number | string | null | undefined)[]): Bar {
  if (!Array.isArray(row) || row.length < 5) {
    throw invalid(`Expected [time, open, high, low, close, volume], but got ${showValue(row)}.`);
  }
  const [time, open, high, low, close, volume] = row;
  const bar = barFromObject({ time: numberOf(time, 'time'), open, high, low, close, volume });
  if (bar.high !== undefined && bar.low !== undefined && bar.high < bar.low) {
    const cause = `The high (${bar.high}) of the quote of ${new Date(bar.time).toISOString()} is below its low (${bar.low})`;
    throw invalid(`${cause}. Put the values in the order time, open, high, low, close, volume.`);
  }
  return bar;
}
