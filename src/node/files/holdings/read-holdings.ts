import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { AdaptiveMarketError } from '../../../core/errors.js';
import { fold } from '../../../quotes/cells/fold.js';
import { type DecimalMark, isNumber, markShownBy, parseNumber } from '../../../quotes/cells/number.js';
import { quoted } from '../../../quotes/reading.js';
import { type Row, widthOf } from '../../../quotes/table/row.js';
import { fileError } from '../file-error.js';
import { nameOfPath } from '../quotes/quote-text.js';
import { readRows } from '../quotes/read-rows.js';
import { type HoldingsColumns, inferColumns, readHeader } from './holdings-columns.js';

/** Commas and spaces come last, since they also occur within numbers and names. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];
const CURRENCY = /\b(?:USD|EUR|GBP|CHF|JPY|CAD|AUD|NZD|SGD|HKD|SEK|NOK|DKK|PLN|INR)\b/;
/** Pending activity is the cash of trades whose shares are listed already. */
const CASH_WORD =
  '(?:cash|money market|sweep|pending activity|margin (?:balance|loan|debit)|bargeld|guthaben|liquidites|especes|efectivo|liquidita)';
const CASH_FILLER = '(?:and|available|balance|fund|investments?|equivalents?|alternatives|settled|free|total|ftx)';
/** "Cash & Cash Investments", but not "Cash Converters". */
const CASH = new RegExp(`^(?:${CASH_FILLER} )*${CASH_WORD}(?: (?:${CASH_WORD}|${CASH_FILLER}))*$`);
const DEBT = /^margin (?:loan|debit)/;
const OPTION = /^(?:(?:equity|stock|index|and|futures?) )*(?:option|opt|call|put)s?$/i;
const TOTAL = /^(?:(?:account|grand|portfolio|positions?) )?(?:(?:sub ?)?totals?|sum|summe|gesamt)$/;

/** A row of a file of holdings. */
export interface Holding {
  /** What the row calls the security, the symbol first. */
  readonly names: readonly string[];
  readonly line: number;
  readonly isCash: boolean;
  /** NaN if the row does not give one. */
  readonly quantity: number;
  /** Why it is NaN. */
  readonly problem?: string;
}

export interface HoldingsFile {
  readonly name: string;
  readonly rows: readonly Holding[];
  /** Those with a quantity and no symbol: a total, or a slip. */
  readonly unnamedLines?: readonly number[];
}

export function invalidHoldings(name: string, line: number | undefined, problem: string): AdaptiveMarketError {
  return new AdaptiveMarketError('FILE_HOLDINGS_INVALID', `${name}${line ? `, line ${line}` : ''}: ${problem}`);
}

export const currencyOf = ({ names }: Pick<Holding, 'names'>) => CURRENCY.exec(names.join(' '))?.[0];

const wordsOf = (cell: string) =>
  fold(cell.replace(CURRENCY, ''))
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
const namesCash = (cell: string) => CASH.test(wordsOf(cell)) || (CURRENCY.test(cell) && wordsOf(cell) === '');

interface TableRow extends Row {
  readonly columns: HoldingsColumns;
  /** How many cells its header has. */
  readonly width: number;
}

/** The rows under each header of holdings. A line of cash above the first is one of them. */
function tableRowsOf(rows: readonly Row[]): TableRow[] | undefined {
  const headers = rows.map(readHeader);
  if (!headers.some((header) => typeof header === 'object')) {
    const columns = headers.some(Boolean) ? undefined : inferColumns(rows);
    return columns && rows.map((row) => ({ ...row, columns, width: Infinity }));
  }
  let table: { columns: ReturnType<typeof readHeader>; width: number } = { columns: undefined, width: Infinity };
  return rows.flatMap((row, index) => {
    if (headers[index]) table = { columns: headers[index], width: widthOf(row) };
    const columns = table.columns ?? (row.cells.some(namesCash) ? inferColumns([row]) : undefined);
    return typeof columns === 'object' && !headers[index] ? [{ ...row, columns, width: table.width }] : [];
  });
}

/** Undefined if only the user can tell. Commas between the cells go with a decimal point. */
function decimalMarkOf(cell: string, shown: ReadonlySet<unknown>, delimiter: string): DecimalMark | undefined {
  const own = markShownBy(cell);
  if (own !== 'either') return own ?? 'point';
  if (shown.has('point') !== shown.has('comma')) return shown.has('point') ? 'point' : 'comma';
  return delimiter === ',' || (delimiter !== ';' && !cell.includes(',')) ? 'point' : undefined;
}

function holdingIn(row: TableRow, markOf: (cell: string) => DecimalMark | undefined): Holding | undefined {
  const { cells, line, columns, width } = row;
  const at = (column: number | undefined) => cells[column ?? -1] ?? '';
  // An option may go by the symbol of its stock, and is no shares of that.
  const suffix = OPTION.test(at(columns.kind)) ? ' option' : '';
  const names = columns.symbols.map(at).flatMap((cell) => (/[\p{L}\p{N}]/u.test(cell) ? cell + suffix : []));
  const [counted, worth] = [at(columns.quantity), at(columns.value)];
  const isUncounted = !isNumber(counted);
  // A fund that holds the account's cash has a worth, and no quantity.
  const isSweep = isUncounted && isNumber(worth) && cells.some((cell) => /^cash\b|money market/i.test(cell));
  const isCash = isSweep || namesCash(names[0] ?? '');
  if (!isCash && (names.length === 0 || TOTAL.test(wordsOf(names[0])))) return undefined;

  const numbers = cells.filter(isNumber);
  const cell = isCash && isNumber(worth) ? worth : isCash && isUncounted && numbers.length === 1 ? numbers[0] : counted;
  const mark = markOf(cell);
  const unread = (problem: string) => ({ names, line, isCash, quantity: Number.NaN, problem });
  if (cells.slice(width).some(isNumber))
    return unread('has more cells than the header. Put quotes around a number that holds a comma');
  if (!isNumber(cell))
    return unread(`has ${cell === '' ? 'no quantity' : `${quoted(cell)} for a quantity`}. Give it a number`);
  if (cell.includes('%') || (!isCash && /\p{Sc}/u.test(cell)))
    return unread(
      `has ${quoted(cell)}, which is not ${isCash ? 'an amount of money' : 'a number of shares'}. Give it that`,
    );
  if (!mark) {
    const readings = `${parseNumber(cell, 'point')} or ${parseNumber(cell, 'comma')}`;
    return unread(
      `has ${quoted(cell)}, which may be ${readings}. Write it with no separator of thousands, or add a decimal`,
    );
  }
  const quantity = parseNumber(cell, mark);
  const isOwed = /^(?:short|sell|s)$/i.test(at(columns.side)) || DEBT.test(wordsOf(names[0] ?? ''));
  return { names, line, isCash, quantity: isOwed ? -Math.abs(quantity) : quantity };
}

/** A statement may list each position, and under it the tax lots that it is made of. */
function withoutLots(table: readonly TableRow[]): readonly TableRow[] {
  const detailOf = ({ cells, columns }: TableRow) => cells[columns.detail ?? -1]?.toLowerCase();
  return table.some((row) => detailOf(row) === 'summary') ? table.filter((row) => detailOf(row) !== 'lot') : table;
}

/** Reads a broker's export of positions, or a sheet of symbols and quantities, in any format that quotes may have. */
export async function readHoldings(path: string): Promise<HoldingsFile> {
  const name = nameOfPath(path);
  const bytes = await (path === '-' ? buffer(process.stdin) : readFile(path)).catch((error) =>
    Promise.reject(fileError('read', path, error)),
  );
  const failures: AdaptiveMarketError[] = [];
  let hasTrades = false;
  for (const delimiter of DELIMITERS) {
    const rows = await readRows(bytes, { delimiter }).catch((error) => {
      if (!(error instanceof AdaptiveMarketError)) throw error;
      failures.push(error);
      return [];
    });
    hasTrades ||= rows.some((row) => readHeader(row) === 'trades');
    const table = tableRowsOf(rows);
    if (!table) continue;
    const shown = new Set(table.flatMap(({ cells }) => cells.map(markShownBy)));
    const holdings = withoutLots(table).flatMap(
      (row) => holdingIn(row, (cell) => decimalMarkOf(cell, shown, delimiter)) ?? [],
    );
    const counted = table.filter(({ cells, columns }) => isNumber(cells[columns.quantity] ?? ''));
    if (holdings.length === 0 && counted.length > 0)
      throw invalidHoldings(name, counted[0].line, 'this quantity has no symbol. Name its security.');
    const unnamed = counted.filter(({ cells }) => !cells.some((cell) => /\p{L}/u.test(cell)));
    const read = new Set(holdings.map(({ line }) => line));
    return { name, rows: holdings, unnamedLines: unnamed.map(({ line }) => line).filter((line) => !read.has(line)) };
  }
  if (hasTrades) throw invalidHoldings(name, undefined, 'this lists trades or orders. Export the positions instead.');
  const isUnreadable = failures.length === DELIMITERS.length;
  const cause = isUnreadable ? failures[0].message.replace(/^[^:]*: /, '') : 'there is no table of holdings in it.';
  throw invalidHoldings(name, undefined, `${cause} It needs the columns Symbol and Quantity, and a row for Cash.`);
}
