import { formatWallTime } from '../../core/bar.js';
import { type DateFormat, withDatesAs } from '../../core/date-format.js';
import * as plain from '../../core/number-format.js';
import { isNumber, type Maybe } from '../../core/number-format.js';
import type { SeriesUnit } from '../../dataseries/series-definition.js';
import { type Range, ROUNDING_NOISE, ticksOf } from './axes.js';

export const NO_VALUE = '–';

/** A page shows the numbers of the terminal with a true minus, and a dash for no value. */
function typeset<Rest extends unknown[]>(format: (value: number, ...rest: Rest) => string) {
  return (value: Maybe, ...rest: Rest) => (isNumber(value) ? format(value, ...rest).replace(/^-/, '−') : NO_VALUE);
}

export const decimal = typeset(plain.decimal);
export const percent = typeset(plain.percent);
export const signedPercent = typeset(plain.signedPercent);
const significant = typeset(plain.significant);

export function formatValue(given: Maybe, unit: SeriesUnit): string {
  if (!isNumber(given)) return NO_VALUE;
  const value = unit !== 'price' && Math.abs(given) < ROUNDING_NOISE ? 0 : given;
  if (unit === 'fraction') return `${significant(100 * value, 2, 1)}%`;
  return unit === 'price' ? significant(value, 6, 2) : significant(value, 4, 0);
}

/** A label for each tick of an axis, as short as tells neighbours apart. */
export function formatTicks(ticks: readonly number[], unit: SeriesUnit): string[] {
  const scaled = ticks.map((tick) => (unit === 'fraction' ? 100 * tick : tick));
  const gaps = scaled.slice(1).map((tick, index) => tick - scaled[index]);
  const gap = gaps.length > 0 ? Math.min(...gaps) : Math.abs(scaled[0]) || 1;
  const largest = Math.max(...scaled.map(Math.abs));
  const isShortened = (tick: number) => largest >= 1e4 && (isWide ? tick >= 1e3 : gap >= 100);
  // The ticks of a logarithmic axis are each round in their own right.
  const isWide = scaled[0] > 0 && gaps.some((other) => other > 1.5 * gap);
  const digitsFor = (step: number) => Math.min(12, Math.max(0, -Math.floor(Math.log10(step) + 1e-6)));
  return scaled.map((tick) => {
    const [size, suffix] = Math.abs(tick) >= 1e9 ? [1e9, 'B'] : Math.abs(tick) >= 1e6 ? [1e6, 'M'] : [1e3, 'k'];
    const text =
      isShortened(tick) && tick !== 0 && Math.abs(tick) < 1e12
        ? decimal(tick / size, digitsFor((isWide ? tick : gap) / size))
            .replace(/(\.\d*?)0+$/, '$1')
            .replace(/\.$/, '') + suffix
        : decimal(tick, digitsFor(isWide && tick > 0 ? tick : gap));
    return unit === 'fraction' ? `${text}%` : text;
  });
}

export function formatDate(wallTime: Maybe, format: DateFormat = 'iso'): string {
  return isNumber(wallTime) ? withDatesAs(format, formatWallTime(wallTime)) : NO_VALUE;
}

const SPELLINGS = new Map(
  ['AUC', 'MAR', 'UTC', 'R', 'Sharpe', 'Sortino', 'Hurst', 'Monte', 'Carlo'].map((word) => [word.toLowerCase(), word]),
);

/** `maxDrawdown` as `Max drawdown`. */
export function words(name: string): string {
  const spaced = name
    .replace(/([a-z\d])([A-Z])/g, (_, before, after) => `${before} ${after.toLowerCase()}`)
    .replace(/\w+/g, (word) => SPELLINGS.get(word) ?? word)
    .replace(/\b(warm(?= up)|non) /, '$1-');
  return spaced.charAt(0).toUpperCase() + spaced.slice(1);
}

/** The leaves of nested settings or parameters, each with its dotted path. */
export function leavesOf(value: unknown, path = ''): [path: string, value: unknown][] {
  if (typeof value !== 'object' || value === null) return value === undefined ? [] : [[path, value]];
  return Object.entries(value).flatMap(([key, inner]) => leavesOf(inner, path ? `${path}.${key}` : key));
}

function describeParameter(path: string, value: unknown): string {
  if (path === 'period.bars') return `${value} bars`;
  if (path === 'period.interval') return `${value}`;
  if (path === 'movingAverage') return `MA ${value}`;
  if (path === 'period.since') return `since ${words(String(value)).toLowerCase()}`;
  const name = words(path.replace('period.', '').replace('.', ' ')).toLowerCase();
  return value === true ? name : `${name} ${value}`;
}

/** Where a series' name alone would mislead. A page counts bars with the warm-up included, and this series does not. */
const TITLES = new Map([['market.barsProcessed', 'Bars since warm-up']]);

/** Such as `Forecast accuracy (250 bars)`. */
export function seriesLabel({ name, params, label }: { name: string; params?: object; label?: string }): string {
  if (label) return label;
  const details = leavesOf(params).map(([path, value]) => describeParameter(path, value));
  const text = details
    .join(', ')
    .replace(/last (\d+), (\w+)/, (_, count, unit) => (count === '1' ? `last ${unit}` : `last ${count} ${unit}s`));
  const title = name.startsWith('user.')
    ? name.slice('user.'.length)
    : (TITLES.get(name) ?? words(name.replace('.', ' ')));
  return text ? `${title} (${text})` : title;
}

/** As the command line takes it: `forecast.accuracy:period.bars=250`. */
export function seriesPath({ name, params }: { name: string; params?: object }): string {
  return [name, ...leavesOf(params).map((leaf) => leaf.join('='))].join(':');
}

/** A signal is told by its shape and its word, never by colour alone. */
export const SIGNAL_TEXT = { long: '▲ Long', short: '▼ Short', cash: '● Cash' };

/** The most letters that a label of an axis is likely to have. */
export function longestTickLabel({ range, unit, isLog }: { range: Range; unit: SeriesUnit; isLog?: boolean }): number {
  return Math.max(0, ...formatTicks(ticksOf(range, 10, isLog), unit).map(({ length }) => length));
}
