import { guessNumber, isMissing } from '../cells/number.js';
import { isClose, mayBeTicker } from './column-labels.js';
import { QUALIFIED, wordsOf } from './column-name.js';
import { holdsPercentages } from './infer-values.js';
import { type Row, shareOf } from './row.js';
import type { Sample } from './sample.js';
import { inferColumns, type Numbers, shareWithinRange } from './unnamed-columns.js';
import { DERIVED_WORDS, VOCABULARY } from './vocabulary.js';

const ROWS_TRIED = 60;
/** Most steps of a price are below this factor, and most of a volume above it. */
const PRICE_STEP = 1.15;
/** A larger figure beside a close is rather a fund's assets or a company's worth. */
const LARGEST_PRICE = 1e7;
/** Of the short names of a close: those that are no ticker, and those that often are one. */
const ONLY_PRICES = /^(?:LAST|PRC|LTP|KURS)$/;
const LIKELY_TICKER = /^(?:[a-zA-Z]|BID)$/;
const NOTES = /note|comment|remark|flag|status|event|split|dividend/i;
const INDICATOR = /^(?:rsi|atr|macd|adx|obv|vwap|vw|[sew]?ma|ret|oi)\d*$/;

/** What the names and values of a table's columns of numbers show of whose they are. */
class Figures {
  private readonly rows: readonly Row[];
  private readonly numbers: Numbers;

  constructor(
    private readonly sample: Sample,
    private readonly columns: readonly number[],
  ) {
    this.rows = sample.rows.slice(0, ROWS_TRIED);
    this.numbers = this.rows.map(({ cells }) => cells.map(guessNumber));
  }

  /** Zeros may stand for the days before a listing, so the values after them tell. */
  private valuesOf(column: number): number[] {
    const values = this.numbers.map((row) => row[column]).filter(Number.isFinite);
    if (values[0] !== 0) return values;
    const all = this.sample.rows.map(({ cells }) => guessNumber(cells[column] ?? ''));
    return all.some(Boolean) ? all.filter(Boolean).slice(0, ROWS_TRIED) : values;
  }

  isAllZeros(column: number): boolean {
    return this.valuesOf(column)[0] === 0;
  }

  /** A column that is empty so far may well be a security's. */
  private movesLikePrice(column: number): boolean {
    const values = this.valuesOf(column);
    const isLeap = (value: number, before: number) =>
      !(value > 0 && Math.max(value / values[before], values[before] / value) < PRICE_STEP);
    return shareOf(values.slice(1), isLeap) < 0.5;
  }

  isPercent(column: number): boolean {
    return holdsPercentages({ names: this.sample.names, rows: this.rows }, column);
  }

  private isCount(column: number): boolean {
    const values = this.valuesOf(column);
    return values.length > 0 && values.every(Number.isInteger);
  }

  private isNear(one: number, other: number): boolean {
    const both = this.numbers.filter((row) => row[one] && row[other]);
    return shareOf(both, (row) => Math.abs(row[one] / row[other] - 1) < 0.1) >= 0.9;
  }

  isVolume(column: number): boolean {
    const { meanings, names } = this.sample;
    if (!/volume/i.test(meanings[column]?.kind ?? '')) return false;
    const leaps = !this.movesLikePrice(column) && this.valuesOf(column).every((value) => value >= 0);
    return this.isCount(column) || leaps || /volume/i.test(names[column]);
  }

  /** Whether a column looks like another security beside the one whose close is `close`. */
  isRival(column: number, close: number): boolean {
    const [name, meaning] = [this.sample.names[column], this.sample.meanings[column]];
    const isDerived = wordsOf(name).some((word) => DERIVED_WORDS.has(word) || INDICATOR.test(word));
    const isField = meaning && meaning.kind !== 'date' && !/volume/i.test(meaning.kind) && this.isNear(column, close);
    const isOtherSide = meaning?.kind === 'ask' && this.sample.meanings[close]?.kind === 'bid';
    const isCode = this.isCount(column) && !this.isCount(close) && name.length === 1;
    const isTotal = this.valuesOf(column)[0] > LARGEST_PRICE;
    if (isField || isOtherSide || isCode || isTotal || (isDerived && !/^[A-Z]{1,4}$/.test(name))) return false;
    const isPercent = this.isPercent(column) && !this.isPercent(close);
    return !this.isVolume(column) && !isPercent && (this.movesLikePrice(column) || !this.movesLikePrice(close));
  }

  /** Whether a high and a low take in a close: by their names, or with no `close` by the values alone. */
  formBars(close: number | undefined): boolean {
    const { numbers, columns } = this;
    if (close === undefined) {
      const { columns: { high, low } = {}, isOpenAssumed } = inferColumns(numbers, columns) ?? {};
      const areTickers = columns.every((column) => /^[A-Z\d.^=-]+$/.test(this.sample.names[column]));
      if (high === undefined || low === undefined) return false;
      return !isOpenAssumed || (this.isNear(high, low) && !areTickers);
    }
    const [high, low] = [this.named('high'), this.named('low')];
    if (high === undefined || low === undefined) return false;
    const isMostlyFields = shareOf(columns, (column) => this.sample.meanings[column]) >= 0.5;
    return (isMostlyFields || this.isNear(high, low)) && shareWithinRange(numbers, [close, high, low, close]) >= 0.9;
  }

  private named(kind: string): number | undefined {
    return this.columns.find((column) => this.sample.meanings[column]?.kind === kind);
  }
}

/**
 * The columns that each hold the closes of a security, or none if the table is of one. A name that means a close
 * settles that, unless it may be a security's and most other columns look like securities too. `isLoose` takes words
 * such as "Value" or "Gold price" for possible names, and not only tickers.
 */
export function columnsOfCloses(sample: Sample, columns: readonly number[], isLoose: boolean): number[] {
  const { names, meanings } = sample;
  const closes = columns.filter((column) => isClose(meanings[column]));
  const mayBeName = (column: number) => {
    const { rank = 0 } = meanings[column] ?? {};
    const isWeak = rank >= QUALIFIED || (rank >= 3 && !/^(?:price|prc|kurs|cours|pre[czç]|koers)/i.test(names[column]));
    // Such as FUND-C or NAV.DE, whose other part says nothing against it.
    const telling = names[column].split(/[\s._-]+/).filter((word) => isClose(VOCABULARY.get(word.toLowerCase())));
    const isTicker =
      telling.length > 0 &&
      telling.every((word) => (isLoose ? mayBeTicker(word) && !ONLY_PRICES.test(word) : LIKELY_TICKER.test(word)));
    return isTicker || (isLoose && isWeak);
  };
  if (columns.length < 2 || !closes.every(mayBeName)) return [];
  const figures = new Figures(sample, columns);
  const [close] = closes;
  if (figures.formBars(close)) return [];
  // An empty column may be a security that starts late, which matters only if all are wanted.
  const isTelling = (column: number) =>
    (isLoose && !NOTES.test(names[column])) || sample.rows.some(({ cells }) => !isMissing(cells[column] ?? ''));
  const others = columns.filter((column) => column !== close && isTelling(column) && !figures.isAllZeros(column));
  if (close !== undefined && shareOf(others, (column) => figures.isRival(column, close)) <= 0.5) return [];
  const priced = columns.filter((column) => !figures.isVolume(column));
  const plain = priced.filter((column) => !figures.isPercent(column));
  // A table of nothing but percentages is read, so that it can be called one of returns.
  const securities = plain.length > 0 ? plain : priced;
  const isBarField = (column: number) =>
    /^(?:open|high|low)$/.test(meanings[column]?.kind ?? '') &&
    (meanings[column]?.rank ?? 0) < QUALIFIED &&
    !mayBeTicker(names[column]);
  const isPartOfBars = close === undefined && shareOf(securities, isBarField) >= 0.5;
  return securities.filter(isTelling).length > 1 && !isPartOfBars ? securities : [];
}
