/**
 * A quote file that only grows need not be read whole again. A mark says where its last rows start. It is made only if
 * the header and those rows alone give the same last bars as all of the file, and used only while the part before it is
 * the same and the rows after it are understood as they were, with nothing new to warn of.
 */
import { createHash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { isDeepStrictEqual } from 'node:util';
import { AdaptiveMarketError } from '../../../core/errors.js';
import type { ReadMark } from '../../../model/file-notes.js';
import { MAX_FILE_BYTES } from '../../../quotes/limits.js';
import { type Quotes, quotesOf } from '../../../quotes/quotes.js';
import { type ReadQuotesOptions, readOptionsSchema } from '../../../quotes/settings.js';
import type { QuoteWarning } from '../../../quotes/warnings.js';
import { packingOf } from './formats/unpack.js';
import { nameOfPath } from './quote-text.js';
import { parseAll, readQuotes } from './read-quotes.js';

/** So many bars are always read again, to show what is usual and to be compared. */
const TAIL_BARS = 100;
/** A smaller file is read about as fast whole. */
const SMALLEST_BYTES = 16 * 1024;
const LINE_FEED = 0x0a;
/** Of a date or a time, and not of a name. */
const STAMP = /\d[-/.: ]\w+[-/.: ]\d|\d{8}/;

type BySymbol = Map<string, Quotes>;

export interface GrownFile {
  /** Reads the file's bytes, or those from a line on with the header before them. */
  read(bytes: Uint8Array, part?: { head: Uint8Array; firstLine: number }): Promise<BySymbol>;
  /** Those that `read` goes by. */
  readonly options: ReadQuotesOptions;
  readonly mark?: ReadMark | undefined;
  /** The time of the last bar that has been taken of a security, if any has. */
  lastTimeOf(symbol: string): number | undefined;
}

type Cut = Required<Pick<ReadMark, 'bytes' | 'lines' | 'headerBytes'>>;

const isOfLastRow = ({ code, count }: QuoteWarning) =>
  count === 1 && /^QUOTE_(?:LAST_ROW_CUT|LIVE_ROW|FORMING_SKIPPED|MAY_BE_FORMING)$/.test(code);
const lastingWarnings = ({ warnings }: Quotes) => warnings.filter((warning) => !isOfLastRow(warning));

/** The first bar of a tail may lack what is carried over from the rows before. */
const trusted = ({ bars }: Pick<Quotes, 'bars'>) => bars.slice(1);

function lineStartsFrom(bytes: Buffer, first: number): number[] {
  const starts = [first];
  for (let end = bytes.indexOf(LINE_FEED, first); end >= 0; end = bytes.indexOf(LINE_FEED, end + 1))
    starts.push(end + 1);
  return starts;
}

/** Undefined if it is refused, which the whole file will tell better. */
async function readTail(bytes: Buffer, cut: Cut, file: GrownFile) {
  const part = { head: bytes.subarray(0, cut.headerBytes), firstLine: cut.lines + 1 };
  try {
    const tail = await file.read(bytes.subarray(cut.bytes), part);
    const how = [...tail].sort().map(([symbol, quotes]) => [symbol, quotes.layout, lastingWarnings(quotes)]);
    const hash = createHash('sha256').update(
      JSON.stringify([readOptionsSchema.parse(file.options), cut.lines, cut.headerBytes, how]),
    );
    return { tail, digest: hash.update(bytes.subarray(0, cut.bytes)).digest('base64') };
  } catch (error) {
    if (error instanceof AdaptiveMarketError) return undefined;
    throw error;
  }
}

/** The last bars with the warnings of the whole file, if the mark still holds and all bars before it have been taken. */
async function readFromMark(bytes: Buffer, file: GrownFile) {
  const { lines, headerBytes, securities, ...mark } = file.mark ?? { bytes: 0, digest: '' };
  if (lines === undefined || headerBytes === undefined || !securities) return undefined;
  const cut = { bytes: mark.bytes, lines, headerBytes };
  const { tail, digest } = (await readTail(bytes, cut, file)) ?? {};
  if (!tail || digest !== mark.digest) return undefined;
  const [any] = tail.values();
  const all: BySymbol = new Map([...tail].filter(([, { bars }]) => bars.length === 0));
  for (const { symbol, warnings } of securities) {
    const own = tail.get(symbol) ?? { ...any, bars: [], warnings: [] };
    if ((own.bars[0]?.time ?? -Infinity) >= (file.lastTimeOf(symbol) ?? -Infinity)) return undefined;
    all.set(symbol, { ...own, bars: trusted(own), warnings: [...warnings, ...own.warnings.filter(isOfLastRow)] });
  }
  return [...tail.keys()].every((symbol) => all.has(symbol)) ? { all, cut } : undefined;
}

/** Whether the tail has the last bars of each security, and all the others are older than any of it. */
function endsWith(all: BySymbol, tail: BySymbol): boolean {
  const start = Math.min(...[...tail.values()].map(({ bars }) => bars[0]?.time ?? Infinity));
  return [...all].every(([symbol, { bars }]) => {
    const own = tail.get(symbol) ?? { bars: [] };
    const first = bars.length - own.bars.length;
    return isDeepStrictEqual(bars.slice(first + 1), trusted(own)) && (bars[first - 1]?.time ?? -Infinity) <= start;
  });
}

/** A mark before the last rows of `all`, which was read from `from` on. Undefined if there are few, or none can be made. */
async function markOf(bytes: Buffer, all: BySymbol, from: Cut | undefined, file: GrownFile) {
  const { bars, layout, order, interval } = [...all.values()].reduce((one, other) =>
    other.bars.length > one.bars.length ? other : one,
  );
  const isOrderly = layout.format === 'csv' && order === 'oldest-first' && interval?.variable === false;
  if (bars.length < 3 * TAIL_BARS || !isOrderly) return undefined;
  const starts = lineStartsFrom(bytes, from?.bytes ?? 0);
  const isRow = (start: number, line: number) =>
    line >= (layout.headerLine ?? 0) && STAMP.test(bytes.toString('latin1', start, starts[line + 1]));
  const line = Math.floor(starts.length * (1 - TAIL_BARS / bars.length));
  const headerBytes = from?.headerBytes ?? starts.find(isRow) ?? 0;
  const cut = { bytes: starts[line], lines: (from?.lines ?? 0) + line, headerBytes };
  const found = await readTail(bytes, cut, file);
  if (!found || !endsWith(all, found.tail)) return undefined;
  const securities = [...all].flatMap(([symbol, quotes]) =>
    from || quotes.bars.length > 0 ? [{ symbol, warnings: lastingWarnings(quotes) }] : [],
  );
  return { ...cut, digest: found.digest, securities };
}

/**
 * Reads a plain file, but leaves out the bars before its mark where it may, and gives the mark for the next time.
 * Undefined for a file of another kind.
 */
export async function readGrownFile(
  path: string,
  file: GrownFile,
): Promise<{ all: BySymbol; mark?: ReadMark } | undefined> {
  const status = path === '-' ? undefined : await stat(path).catch(() => undefined);
  const isWorthIt = status?.isFile() && status.size >= SMALLEST_BYTES && status.size <= MAX_FILE_BYTES / 4;
  const bytes = isWorthIt ? await readFile(path).catch(() => undefined) : undefined;
  if (!bytes || packingOf(bytes)) return undefined;
  const { all, cut } = (await readFromMark(bytes, file)) ?? { all: await file.read(bytes), cut: undefined };
  return { all, mark: (await markOf(bytes, all, cut, file)) ?? (cut && file.mark) };
}

/** The same for one security, in a file of any kind. */
export async function readGrownQuotes(
  path: string,
  options: ReadQuotesOptions,
  { mark, lastTime }: { mark?: ReadMark | undefined; lastTime?: number | undefined } = {},
): Promise<Quotes & { mark?: ReadMark }> {
  const read: GrownFile['read'] = async (bytes, part) =>
    new Map([['', quotesOf(await parseAll(bytes, options, { name: nameOfPath(path), ...part }))]]);
  const grown = await readGrownFile(path, { read, options, mark, lastTimeOf: () => lastTime });
  return { ...(grown?.all.get('') ?? (await readQuotes(path, options))), mark: grown?.mark };
}
