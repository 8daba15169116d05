import { basename, dirname, resolve } from 'node:path';
import { type Bar, withCustomNames } from '../../../core/bar.js';
import type { BarInterval } from '../../../core/bar-interval.js';
import type { Quotes } from '../../../quotes/quotes.js';
import { listQuoted, option, quoted } from '../../../quotes/reading.js';
import { checkEarlyDates } from '../../../quotes/securities/early-dates.js';
import { joinParts } from '../../../quotes/securities/join-parts.js';
import { groupBy, type Part, withoutPeriod } from '../../../quotes/securities/parts.js';
import { refuseNonPrices } from '../../../quotes/series/non-prices.js';
import type { ReadQuotesOptions } from '../../../quotes/settings.js';
import type { QuoteWarning } from '../../../quotes/warnings.js';
import { findQuoteFiles } from './find-quote-files.js';
import { nameOfPath, pathOf, type QuoteText } from './quote-text.js';
import { readParts, titleOf } from './read-by-symbol.js';

const OF_THE_TABLE = /^QUOTE_(?:(?:TITLE|BLANK|TEXT|COLUMNS)_SKIPPED|HEADER_\w+|\w+_INFERRED|TIMES_ROUNDED)$/;
const NO_PRICES = /^QUOTE_(?:LIKELY_RETURNS|THROUGH_ZERO)$/;
/** A warning that is true of every security of a file names up to so many. */
const SYMBOLS_NAMED = 12;

/** One security's bars, as its files have them. */
export interface SecurityQuotes {
  readonly symbol: string;
  /** What messages call it: its file, and its symbol if the file holds several. */
  readonly place: string;
  readonly bars: readonly Bar[];
  readonly interval: BarInterval | undefined;
  readonly layout?: Quotes['layout'];
}

export interface PanelOptions {
  readonly quoteOptions: ReadQuotesOptions;
  /** Files that the command writes, which a folder or a wildcard may take in too. */
  readonly outputs?: readonly string[];
  /** Reads a file in place of `readQuotesBySymbol`, unless it gives undefined or its securities are in others too. */
  readFile?(path: string): Promise<Map<string, Quotes> | undefined>;
  /** Securities that are to be kept, without bars, if their columns are empty. */
  readonly known?: readonly string[];
  /** For a portfolio that was saved in format 2, and must go on getting the bars that it got then. */
  readonly asFormat2?: boolean | undefined;
  onWarning(message: string, warning: QuoteWarning): void;
}

interface Found extends Quotes {
  symbol: string;
  /** What messages call its tables. */
  source: string;
}

async function partsIn(source: QuoteText, { quoteOptions, onWarning, asFormat2 }: PanelOptions): Promise<Part[]> {
  const path = typeof source === 'string' ? source : 'quotes';
  const passedOver: string[] = [];
  const home = basename(dirname(resolve(path)));
  const parts = await readParts(source, quoteOptions, { title: titleOf(path), home, passedOver, asFormat2 });
  if (passedOver.length > 0) {
    const message = `${nameOfPath(path)}: Passed over ${listQuoted(passedOver, 20)}, which did not look like quotes. To read one, name it with the option ${option('table')}.`;
    onWarning(message, { code: 'QUOTE_TABLES_SKIPPED', message, count: passedOver.length, lines: [] });
  }
  return parts;
}

/** The securities in the order in which the sources have them. */
async function readAll(sources: readonly QuoteText[], options: PanelOptions): Promise<Found[]> {
  const read: { found?: Found[]; parts?: Part[] }[] = [];
  const stems = new Set<string>();
  let mayJoin = false;
  for (const source of sources) {
    const path: string | undefined = typeof source === 'string' && !mayJoin ? source : undefined;
    // A file that is refused on its own may still be a sound part.
    const all = path && (await options.readFile?.(path).catch(() => undefined));
    const found = all
      ? [...all].map(([symbol, quotes]) => ({ ...quotes, symbol: symbol || titleOf(path), source: nameOfPath(path) }))
      : undefined;
    const parts = found ? undefined : await partsIn(source, options);
    read.push({ found, parts });
    const symbols = found?.map(({ symbol }) => symbol) ?? parts?.map(({ symbol, table }) => symbol || table.title);
    for (const stem of new Set(symbols?.map(withoutPeriod))) {
      if (stems.has(stem)) mayJoin = true;
      stems.add(stem);
    }
  }
  for (const [index, { found }] of read.entries())
    if (found && mayJoin) read[index] = { parts: await partsIn(sources[index], options) };
  const joined = groupBy(joinParts(read.flatMap(({ parts = [] }) => parts)), ([, { table }]) => table);
  return read.flatMap(({ found, parts = [] }) => {
    const own = [...new Set(parts.map(({ table }) => table))].flatMap((table) => joined.get(table) ?? []);
    return found ?? own.map(([symbol, quotes]) => ({ ...quotes, symbol }));
  });
}

/** Gives all bars the same inputs in the same order, since one rule reads the same place of every security. */
function shareInputs(securities: readonly Found[]): void {
  const spellings = groupBy(
    securities.flatMap(({ customNames }) => customNames),
    (name) => name.toLowerCase(),
  );
  const names = [...spellings.values()].map(([first]) => first);
  for (const { bars, customNames, warnings } of securities) {
    if (names.every((name, place) => name === customNames[place])) continue;
    const places = [...spellings.keys()].map((name) => customNames.findIndex((own) => own.toLowerCase() === name));
    for (const bar of bars) {
      bar.custom = places.map((place) => bar.custom?.[place] ?? 0);
      withCustomNames(bar, names);
    }
    for (const name of names.filter((_, index) => places[index] < 0 && bars.length > 0)) {
      const message = `There is no column ${quoted(name)}, so that input is 0.`;
      warnings.push({ code: 'QUOTE_INPUT_MISSING', message, count: bars.length, lines: [] });
    }
  }
}

/** Inputs without names keep the places that their own file gives them. */
function unnameInputs(securities: readonly Found[]): void {
  for (const { bars } of securities) for (const bar of bars) if (bar.customNames) delete bar.customNames;
}

/** Each message once, with its file and the securities of which it is true. */
function warningsOf(securities: readonly Found[]): QuoteWarning[] {
  return [...groupBy(securities, ({ source }) => source)].flatMap(([source, together]) => {
    const all = together.flatMap(({ symbol, warnings }) => warnings.map((warning) => ({ symbol, warning })));
    return [...groupBy(all, ({ warning }) => warning.message).values()].map((alike) => {
      const [{ warning, symbol }] = alike;
      const isOfAll = alike.length === together.length;
      const isPlain = OF_THE_TABLE.test(warning.code) || (together.length === 1 && titleOf(source) === symbol);
      const symbols = alike.map((one) => one.symbol);
      const whose =
        isOfAll && alike.length > SYMBOLS_NAMED ? `all ${alike.length} securities` : listQuoted(symbols, Infinity);
      return { ...warning, message: `${isPlain ? source : `${source}, ${whose}`}: ${warning.message}` };
    });
  });
}

/** Refuses the first security whose numbers are no prices, and names the others that are like it. */
function refuseAnyNonPrices(securities: readonly Found[]): void {
  const faulty = securities.filter(({ warnings }) => warnings.some(({ code }) => NO_PRICES.test(code)));
  for (const one of faulty) {
    const others = faulty.filter((other) => other !== one).map(({ symbol }) => symbol);
    const more = others.length > 0 ? ` Look at ${listQuoted(others)} too.` : '';
    refuseNonPrices(`${one.source}, ${quoted(one.symbol)}`, one, more);
  }
}

/** The securities in files, folders and wildcards. One whose table does not name it is called after its sheet or file. */
export async function readPanel(sources: readonly QuoteText[], options: PanelOptions): Promise<SecurityQuotes[]> {
  const { outputs = [], known = [] } = options;
  const warn = (warning: QuoteWarning) => options.onWarning(warning.message, warning);
  const paths = sources.filter((source) => typeof source === 'string' || source instanceof URL).map(pathOf);
  const others = sources.filter((source) => typeof source !== 'string' && !(source instanceof URL));
  const files = paths.length > 0 ? await findQuoteFiles(paths, outputs, warn) : [];
  const securities = await readAll([...files, ...others], options);
  refuseAnyNonPrices(securities);
  if (options.asFormat2) unnameInputs(securities);
  else shareInputs(securities);
  checkEarlyDates(securities);
  for (const warning of warningsOf(securities)) warn(warning);
  const bySource = groupBy(securities, ({ source }) => source);
  return securities
    .filter(({ symbol, bars }) => bars.length > 0 || known.includes(symbol))
    .map(({ symbol, source, bars, interval, layout }) => {
      const place = bySource.get(source)?.length === 1 ? source : `${source}, ${quoted(symbol)}`;
      return { symbol, place, bars, interval, layout };
    });
}
