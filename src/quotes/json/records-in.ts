import { errorIn, hasEmptyList, LIST_KEY } from './empty-answer.js';

/** A bar as JSON has it: an object, or a list of values. */
export type QuoteRecord = Record<string, unknown> | unknown[];

interface List {
  key: string;
  /** The security that the object around it names. */
  symbol: unknown;
  records: QuoteRecord[];
}

const DEEPEST = 8;
/** What describes an answer has times and prices of its own, which are no bars. META is a ticker. */
const META_KEY = /^(?:meta|meta_?[dD]ata|Meta Data)$/;
const CLOSE_KEY = /^c$|close|price|last|^mid$|^bid$/i;

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);
const isScalar = (value: unknown) => !isObject(value) && !Array.isArray(value);
const isScalars = (value: unknown): value is unknown[] =>
  Array.isArray(value) && value.length > 0 && value.every(isScalar);
const namesAPrice = (record: object) => Object.keys(record).some((name) => CLOSE_KEY.test(name));
const isStamp = (value: unknown) =>
  value instanceof Date ||
  /^-?\d{8,19}(?:\.\d+)?$|\d[-/.]\w+[-/.]\d|\d[ ,]+\d{4}\b|\d \w{3} \d/.test(isScalar(value) ? String(value) : '');

/** Whether it holds a time, itself or in an object within it. */
export function isDated(record: unknown, depth = 0): record is QuoteRecord {
  if (isScalar(record) || depth > 2) return false;
  return Object.values(record as QuoteRecord).some(
    (value) => isStamp(value) || (isObject(value) && isDated(value, depth + 1)),
  );
}

/** An empty answer has a time and figures of its own, which must not pass for a bar. */
function mayBeBar(value: unknown): value is QuoteRecord {
  if (!isObject(value)) return isDated(value);
  const own = Object.fromEntries(Object.entries(value).filter(([key]) => !META_KEY.test(key)));
  return isDated(own) && (namesAPrice(own) || !hasEmptyList(own));
}

/** Whether a JSON value that holds no list is one bar, as a line of JSON Lines is, and not an error with its time. */
export function isLoneBar(value: unknown): value is QuoteRecord {
  const hasText = isObject(value) && Object.keys(value).some((key) => /^err|msg$|message$/i.test(key));
  return mayBeBar(value) && (!hasText || namesAPrice(value) || !errorIn(value));
}

const zip = (names: readonly unknown[], values: readonly unknown[]) =>
  Object.fromEntries(names.map((name, index) => [isObject(name) ? name.name : name, values[index]]));

/** `{ columns: ['date', 'close'], data: [[…], …] }`, perhaps with the dates apart in `index`. */
function fromNamedRows(value: Record<string, unknown>): QuoteRecord[] | undefined {
  const names = value.columns ?? value.column_names ?? value.fields;
  const rows = value.data ?? value.rows ?? value.items ?? value.values;
  if (!Array.isArray(names) || !Array.isArray(rows) || !rows.every(Array.isArray)) return undefined;
  const { index } = value;
  return rows.map((row, at) => ({
    ...(Array.isArray(index) && isStamp(index[at]) && { date: index[at] }),
    ...zip(names, row),
  }));
}

function columnsIn(value: unknown, depth: number): [string, unknown[]][] {
  if (Array.isArray(value) && value.length === 1 && depth < DEEPEST) return columnsIn(value[0], depth + 1);
  if (!isObject(value) || depth >= DEEPEST) return [];
  return Object.entries(value).flatMap(([key, child]) =>
    isScalars(child) ? [[key, child] as [string, unknown[]]] : columnsIn(child, depth + 1),
  );
}

/** `{ t: […], c: […] }`, where the other columns may lie deeper than that of the times. */
function fromColumns(value: Record<string, unknown>): QuoteRecord[] | undefined {
  const times = Object.values(value)
    .filter(isScalars)
    .find((column) => isStamp(column[0]) && isStamp(column.at(-1)));
  const columns = times ? columnsIn(value, 0).filter(([, column]) => column.length === times.length) : [];
  return columns.length < 2
    ? undefined
    : times?.map((_, at) => Object.fromEntries(columns.map(([name, column]) => [name, column[at]])));
}

/** `{ '2024-03-15': { close: … } }` and `{ '2024-03-15': 509.83 }`, or the same with row numbers for keys. */
function fromKeyedRows(value: Record<string, unknown>): QuoteRecord[] | undefined {
  const rows = Object.entries(value);
  if (rows.length > 0 && rows.every(([key, row]) => /^\d{1,7}$/.test(key) && isDated(row)))
    return Object.values(value) as QuoteRecord[];
  if (rows.length === 0 || !rows.every(([key]) => isStamp(key))) return undefined;
  return rows.map(([date, row]) =>
    Array.isArray(row) ? [date, ...row] : { date, ...(isObject(row) ? row : { close: row }) },
  );
}

/** `{ Close: { '2024-03-15': … }, Volume: { … } }`, as a data frame is written by default. */
function fromKeyedColumns(value: Record<string, unknown>): QuoteRecord[] | undefined {
  const columns = Object.entries(value);
  const keys = isObject(columns[0]?.[1]) ? Object.keys(columns[0][1]) : [];
  const isColumn = (column: unknown) => isObject(column) && keys.every((key) => key in column && isScalar(column[key]));
  if (keys.length === 0 || !keys.every((key) => /^\d+$/.test(key) || isStamp(key))) return undefined;
  if (!columns.every(([, column]) => isColumn(column))) return undefined;
  return keys.map((key) => ({
    ...(isStamp(key) && { date: key }),
    ...Object.fromEntries(columns.map(([name, column]) => [name, (column as Record<string, unknown>)[key]])),
  }));
}

function listsIn(value: unknown, key: string, symbol: unknown, depth: number): List[] {
  if (isScalar(value) || depth > DEEPEST) return [];
  if (Array.isArray(value)) {
    const records = value.filter((item) => !isScalar(item));
    const isRecord = (item: unknown) =>
      Array.isArray(item) ? item.every(isScalar) : listsIn(item, key, symbol, depth + 1).length === 0;
    if (records.slice(0, 3).some((item) => mayBeBar(item) && isRecord(item))) return [{ key, symbol, records }];
    return records.flatMap((item) => listsIn(item, key, symbol, depth + 1));
  }
  const object = value as Record<string, unknown>;
  const named = object.symbol ?? object.ticker ?? symbol;
  const records = fromNamedRows(object) ?? fromColumns(object) ?? fromKeyedColumns(object) ?? fromKeyedRows(object);
  if (records) return records.length > 0 ? [{ key, symbol: named, records }] : [];
  const ofList = named ?? (LIST_KEY.test(key) ? undefined : key);
  return Object.entries(object).flatMap(([name, child]) =>
    META_KEY.test(name) && isObject(child) ? [] : listsIn(child, name, LIST_KEY.test(name) ? ofList : named, depth + 1),
  );
}

const shapeOf = ({ records: [first] }: List) => Object.keys(first).join();

/** Bars are preferred to lists of dividends, market values and the like. */
function meritOf({ key, records: [first] }: List): number {
  return 2 * Number(Array.isArray(first) || namesAPrice(first)) + Number(LIST_KEY.test(key));
}

/**
 * The bars in an API's answer, however it wraps them. Lists of one shape are joined, and if they belong to several
 * securities, each record gets its symbol. Undefined if there is no list of dated records.
 */
export function recordsIn(answer: unknown): QuoteRecord[] | undefined {
  const lists = listsIn(answer, '', undefined, 0).sort(
    (a, b) => meritOf(b) - meritOf(a) || b.records.length - a.records.length,
  );
  const [best] = lists;
  if (!best || (meritOf(best) === 0 && (hasEmptyList(answer) || /^err/i.test(best.key)))) return undefined;
  const alike = lists.filter((list) => meritOf(list) === meritOf(best) && shapeOf(list) === shapeOf(best));
  const labelOf = ({ key, symbol }: List) => (alike.some((other) => other.key !== key) ? key : symbol);
  if (alike.every((list) => labelOf(list) === labelOf(best))) return alike.flatMap(({ records }) => records);
  return alike.flatMap((list) => {
    const symbol = labelOf(list);
    return list.records.map((record) => (Array.isArray(record) ? [symbol, ...record] : { symbol, ...record }));
  });
}

/** The market's zone, which Yahoo names beside its bars. */
export function zoneIn(answer: unknown, depth = 0): string | undefined {
  if (isScalar(answer) || depth > 4) return undefined;
  if (Array.isArray(answer)) return zoneIn(answer[0], depth + 1);
  const { exchangeTimezoneName: zone, meta, chart, result } = answer as Record<string, unknown>;
  return typeof zone === 'string' ? zone : zoneIn(meta ?? chart ?? result, depth + 1);
}

/** The values of a record by name, with those of the objects within it. Only a name that recurs keeps its path. */
export function flatten(record: Record<string, unknown>): [string, unknown][] {
  const leavesOf = (object: Record<string, unknown>, path: string, depth: number): [string, string, unknown][] =>
    Object.entries(object).flatMap(([name, value]): [string, string, unknown][] => {
      if (isObject(value)) return depth < 3 ? leavesOf(value, `${name}.`, depth + 1) : [];
      // Beside "t" for the time, "T" is something else.
      const isTwin = /^[A-Z]$/.test(name) && name.toLowerCase() in object;
      return isTwin || Array.isArray(value) ? [] : [[path, name, value]];
    });
  const leaves = leavesOf(record, '', 0);
  const counts = new Map<string, number>();
  for (const [, name] of leaves) counts.set(name, (counts.get(name) ?? 0) + 1);
  return leaves.map(([path, name, value]) => [counts.get(name) === 1 ? name : path + name, value]);
}
