import { parseQuotes } from '../../src/quotes/index.js';

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
/** The first bar of `dailyBars`. */
export const MONDAY = Date.UTC(2000, 0, 3);

export const stamp = (time) => new Date(time).toISOString().slice(0, 19).replace('T', ' ').replace(' 00:00:00', '');

export const csvOf = (bars, fields = ['open', 'high', 'low', 'close', 'volume']) =>
  `${[['date', ...fields], ...bars.map((bar) => [stamp(bar.time), ...fields.map((field) => bar[field])])].join('\n')}\n`;

export const parseBars = (bars, options?, fields?) => parseQuotes(csvOf(bars, fields), options);

export const retimed = (bars, times) => times.map((time, index) => ({ ...bars[index], time }));

/** With each price times a factor, rounded as a vendor would. */
export const scaled = (bars, factor, decimals = 8) =>
  bars.map((bar) => ({
    ...bar,
    ...Object.fromEntries(
      ['open', 'high', 'low', 'close'].map((name) => [name, +(bar[name] * factor).toFixed(decimals)]),
    ),
  }));

/** Start-stamped times on so many weekdays, of sessions given as [from, to] in hours after midnight. */
export const sessionStarts = (days, sessions, minutes) =>
  Array.from({ length: days }, (_, day) => MONDAY + (day + 2 * Math.floor(day / 5)) * DAY).flatMap((midnight) =>
    sessions.flatMap(([from, to]) =>
      Array.from(
        { length: Math.ceil(((to - from) * 60) / minutes) },
        (_, index) => midnight + from * HOUR + index * minutes * MINUTE,
      ),
    ),
  );
