import { type Bar, MAX_CUSTOM_INPUTS } from '../core/bar.js';
import { AdaptiveMarketError } from '../core/errors.js';
import { showValue } from '../core/validate.js';
import { findZone, instantsOf, type Zone } from './cells/time-zone.js';
import { flatten } from './json/records-in.js';
import { midOf } from './mid-price.js';

/** An adapter's refusal of a row whose prices are null, as APIs give for a holiday. */
class NoPriceError extends AdaptiveMarketError {
  constructor(message: string) {
    super('QUOTE_BAR_INVALID', message);
  }
}

/** The bar that an adapter makes of an item, or none for a null row. */
export function barsOfItem<Item>(item: Item, toBar: (item: Item) => Bar): Bar[] {
  try {
    return item === null ? [] : [toBar(item)];
  } catch (error) {
    if (error instanceof NoPriceError) return [];
    throw error;
  }
}

/**
 * A quote as most JavaScript libraries give it. It needs one of `date`, `time` and `timestamp`. Prices may be text. Keys
 * may have capitals, lie in an object within it, or be short: `t`, `o`, `h`, `l`, `c` and `v`.
 */
export interface DatedQuote {
  /** When the bar was, as a Date, epoch milliseconds or ISO text. */
  date?: Date | number | string;
  /** Stands in for `date`. */
  time?: Date | number | string;
  /** Stands in for `date` and `time`. */
  timestamp?: Date | number | string;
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

/** How an adapter reads times. */
export interface AdapterOptions {
  /** The market's zone, such as "Australia/Sydney". It sets `utcOffset`, and text without a zone is read in it. */
  timeZone?: string;
}

/** The keys of each field, in lower case and without punctuation. An earlier one wins. */
const KEYS = {
  time: ['date', 'time', 'timestamp', 'datetime', 'opentime', 'starttime', 't', 'ts'],
  open: ['open', 'o', 'openprice', 'mido'],
  high: ['high', 'h', 'highprice', 'midh'],
  low: ['low', 'l', 'lowprice', 'midl'],
  close: ['close', 'c', 'closeprice', 'midc'],
  volume: ['volume', 'v', 'vol'],
  bid: ['bid', 'bidc'],
  ask: ['ask', 'askc'],
  utcOffset: ['utcoffset'],
};
const OPTIONAL_FIELDS = ['open', 'high', 'low', 'volume', 'bid', 'ask', 'utcOffset'] as const;
const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?))? ?(Z|[-+]\d\d(?::?\d\d)?)?$/;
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

/** Looking a zone up is slow, and an adapter is called for each quote. */
let lastZone: { name: string; zone: Zone | undefined } | undefined;

function zoneOf(options: AdapterOptions | number | undefined): Zone | undefined {
  const name = typeof options === 'object' ? options?.timeZone : undefined;
  if (name === undefined) return undefined;
  if (lastZone?.name !== name) lastZone = { name, zone: typeof name === 'string' ? findZone(name) : undefined };
  if (lastZone.zone) return lastZone.zone;
  const message = `The timeZone ${showValue(name)} is not known. Give one such as "America/New_York" or "+05:30".`;
  throw new AdaptiveMarketError('QUOTE_OPTION_INVALID', message);
}

/** Not by `Date.parse` alone, which reads a time without a zone in that of the computer. */
function readIsoTime(text: string, marketZone: Zone | undefined): { time: number; zone?: Zone } | undefined {
  const [, date, clock = '00:00', zoneName] = ISO_TIME.exec(text) ?? [];
  const wall = Date.parse(`${date}T${clock}Z`);
  if (Number.isNaN(wall) || !new Date(date).toISOString().startsWith(date)) return undefined;
  const zone = zoneName === undefined ? marketZone : findZone(zoneName);
  if (zoneName !== undefined && !zone) return undefined;
  return { time: zone ? instantsOf(wall, zone)[0] : wall, zone };
}

function stampOf(value: unknown, marketZone: Zone | undefined): Pick<Bar, 'time' | 'utcOffset'> {
  const written = typeof value === 'string' ? readIsoTime(value, marketZone) : undefined;
  const isDigits = typeof value === 'string' && /^-?\d{9,}$/.test(value);
  const time = value instanceof Date ? value.getTime() : (written?.time ?? (isDigits ? Number(value) : value));
  if (typeof time !== 'number' || !(Math.abs(time) < LARGEST_TIME)) {
    throw invalid(`The quote's time is ${showValue(value)}. Give a valid Date, epoch milliseconds or ISO text.`);
  }
  if (!(value instanceof Date) && !written && time >= LIKELY_SECONDS.from && time < LIKELY_SECONDS.to) {
    throw invalid(`The quote's time, ${time}, looks like epoch seconds. Multiply it by 1000, or give a Date.`);
  }
  const utcOffset = (marketZone ?? written?.zone)?.(time);
  return utcOffset ? { time, utcOffset } : { time };
}

/** Looks a field up by its own name, and only then among the other keys that it may have. */
function fieldsOf(quote: object): (field: keyof typeof KEYS) => unknown {
  let others: Map<string, unknown> | undefined;
  return (field) => {
    const own =
      field === 'time'
        ? (Reflect.get(quote, 'date') ?? Reflect.get(quote, 'time') ?? Reflect.get(quote, 'timestamp'))
        : Reflect.get(quote, field);
    if (own !== undefined && (field === 'time' || typeof own !== 'object' || own === null)) return own;
    others ??= new Map(
      flatten(quote as Record<string, unknown>).map(([key, value]) => [
        key.toLowerCase().replace(/[^a-z]/g, ''),
        value,
      ]),
    );
    const key = KEYS[field].find((candidate) => others?.has(candidate));
    return key === undefined ? (field === 'bid' || field === 'ask' ? undefined : own) : others.get(key);
  };
}

/**
 * The bar for an object with a date, such as `{ date, open, high, low, close, volume }`. Other fields are ignored, and so
 * is a number in place of the options, as `map` passes.
 */
export function barFromObject(quote: DatedQuote | object, options?: AdapterOptions | number): Bar {
  if (typeof quote !== 'object' || quote === null) {
    throw invalid(`Expected an object with a date and a close, but got ${showValue(quote)}.`);
  }
  if (Array.isArray(quote)) return barFromOhlcv(quote, options);
  const fieldOf = fieldsOf(quote);
  const bar: Bar = { ...stampOf(fieldOf('time'), zoneOf(options)), close: Number.NaN };
  for (const field of OPTIONAL_FIELDS) {
    const value = numberOf(fieldOf(field), field);
    if (value !== undefined) bar[field] = value;
  }
  const given = fieldOf('close');
  const close = numberOf(given, 'close') ?? (bar.bid && bar.ask ? midOf(bar.bid, bar.ask) : undefined);
  if (close === undefined) {
    const message = `The quote of ${new Date(bar.time).toISOString()} has no close, nor a bid and an ask. Leave it out.`;
    throw given === null ? new NoPriceError(message) : invalid(message);
  }
  bar.close = close;
  const { custom } = quote as DatedQuote;
  if (custom === undefined) return bar;
  if (!Array.isArray(custom) || custom.length > MAX_CUSTOM_INPUTS || !custom.every(Number.isFinite)) {
    throw invalid(`The quote's custom inputs must be a list of up to ${MAX_CUSTOM_INPUTS} finite numbers.`);
  }
  return { ...bar, custom: [...custom] };
}

/** The bar for an array `[time, open, high, low, close, volume]`, as ccxt gives. */
export function barFromOhlcv(
  row: readonly (number | string | null | undefined)[],
  options?: AdapterOptions | number,
): Bar {
  if (!Array.isArray(row) || row.length < 5) {
    throw invalid(`Expected [time, open, high, low, close, volume], but got ${showValue(row)}.`);
  }
  const [time, open, high, low, close, volume] = row;
  const bar = barFromObject({ time, open, high, low, close: close ?? null, volume }, options);
  if (bar.high !== undefined && bar.low !== undefined && bar.high < bar.low) {
    const cause = `The high (${bar.high}) of the quote of ${new Date(bar.time).toISOString()} is below its low (${bar.low})`;
    throw invalid(`${cause}. Put the values in the order time, open, high, low, close, volume.`);
  }
  return bar;
}
