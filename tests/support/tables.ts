import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readSecurities } from '../../src/node.js';
import { scratchFolder } from './scratch-folder.js';

const DAY = 86_400_000;

/** The ISO date of a weekday, counted from Monday 4 January 2021. */
export const weekday = (count) =>
  new Date(Date.UTC(2021, 0, 4) + (7 * Math.floor(count / 5) + (count % 5)) * DAY).toISOString().slice(0, 10);

/** Closes in cents that wander by about 1% a day, each `place` on a path and at a level of its own. */
export function closesAt(place, length = 30) {
  let [price, state] = [20 + 37 * (place % 11), 7919 * (place + 1)];
  return Array.from({ length }, () => {
    state = (state * 48_271) % 2_147_483_647;
    price *= 1 + 0.04 * (state / 2_147_483_647 - 0.5);
    return Number(price.toFixed(2));
  });
}

export const closesFor = (symbols, length?) =>
  Object.fromEntries(symbols.map((symbol, place) => [symbol, closesAt(place, length)]));

export const textOf = (rows) => `${rows.map((cells) => cells.join()).join('\n')}\n`;

/** A row for each weekday, with a cell from each column. */
export const dated = (columns) => columns[0].map((_, day) => [weekday(day), ...columns.map((column) => column[day])]);

export const wide = (closes) => [['Date', ...Object.keys(closes)], ...dated(Object.values(closes))];

export const long = (closes) => [
  ['Date', 'Symbol', 'Close'],
  ...dated(Object.values(closes)).flatMap(([date, ...row]) =>
    Object.keys(closes).map((symbol, place) => [date, symbol, row[place]]),
  ),
];

export const readTable = (rows, options?) => readSecurities({ text: textOf(rows) }, options);

export const closesIn = ({ bars }) =>
  Object.fromEntries(Object.keys(bars).map((symbol) => [symbol, bars[symbol].map(({ close }) => close)]));

export const datesOf = (bars) => bars.map(({ time }) => new Date(time).toISOString().slice(0, 10));

export const codesIn = ({ warnings }) => warnings.map(({ code }) => code);

/** A folder with these files, each given as rows or as bytes. */
export function folderOf(files) {
  const folder = join(scratchFolder(), 'prices');
  for (const name of Object.keys(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), Array.isArray(files[name]) ? textOf(files[name]) : files[name]);
  }
  return folder;
}
