import { MAX_CUSTOM_INPUTS } from '../../core/bar.js';
import { guessNumber, parseNumber } from '../cells/number.js';
import { columnsOption, option, quoted } from '../reading.js';
import { type Meaning, QUALIFIED, type Variant } from './column-name.js';
import { cellsIn, holdsNumbers, shareOf } from './row.js';
import type { GivenField, Sample } from './sample.js';

export const VALUE_FIELDS = [
  ...['open', 'high', 'low', 'close', 'adjustedClose', 'volume', 'upVolume', 'downVolume', 'bid', 'ask'],
  ...['bidOpen', 'bidHigh', 'bidLow', 'askOpen', 'askHigh', 'askLow'],
] as const;
export type ValueField = (typeof VALUE_FIELDS)[number];
export type ValueColumns = Partial<Record<ValueField, number>>;

const RANGE_FIELDS = [
  ['open', 'bidOpen', 'askOpen'],
  ['high', 'bidHigh', 'askHigh'],
  ['low', 'bidLow', 'askLow'],
] as const;
const GIVEN_FIELDS = ['open', 'high', 'low', 'close', 'adjustedClose', 'volume', 'bid', 'ask'] as const;

const MARKS = ['point', 'comma'] as const;
const ROWS_TRIED = 50;
const VOLUMES_COMPARED = 4;

interface Candidate {
  column: number;
  rank: number;
}

/** Picks columns by their names, among those that are not taken. */
class Picker {
  private readonly free: number[];

  constructor(
    private readonly sample: Sample,
    taken: readonly number[],
  ) {
    this.free = sample.columns.filter((column) => !taken.includes(column));
  }

  /** All that fit, best first. A column of nothing but blanks and zeros comes after every other. */
  candidates(kind: Meaning['kind'], variant?: Variant): Candidate[] {
    return this.free
      .flatMap((column) => {
        const meaning = this.sample.meanings[column];
        if (meaning?.kind !== kind || meaning.variant !== variant) return [];
        if (meaning.rank >= QUALIFIED && !holdsNumbers(this.sample.rows, column)) return [];
        return [{ column, rank: meaning.rank + (this.hasValues(column) ? 0 : 10 * QUALIFIED) }];
      })
      .sort((a, b) => a.rank - b.rank);
  }

  /** The best column, which must have no equal with other values. */
  only(field: GivenField, kind: Meaning['kind'], variant?: Variant): number | undefined {
    const given = this.sample.given(field);
    if (given !== undefined) return given ?? undefined;
    const [best, ...others] = this.candidates(kind, variant);
    const differs = (column: number) => this.sample.rows.some(({ cells }) => cells[column] !== cells[best.column]);
    const rivals = others.filter(({ column, rank }) => rank === best.rank && differs(column));
    if (rivals.length === 0) return best?.column;
    throw this.sample.reading.error(
      'QUOTE_AMBIGUOUS_COLUMNS',
      this.sample.headerLine,
      `the ${field} could be in any of the columns ${this.sample.list([best, ...rivals].map(({ column }) => column))}. ` +
        `Choose with the option ${columnsOption({ [field]: best.column + 1 })}.`,
    );
  }

  /** The best column that belongs to the same security as `anchor`, where the names tell. */
  beside(anchor: number | undefined, kind: Meaning['kind'], variant?: Variant): number | undefined {
    const ownerOf = (column = -1) => {
      const levels = this.sample.head.others.filter((row) => row.cells.length === this.sample.head.names.length);
      const qualifier = this.sample.meanings[column]?.qualifier ?? '';
      return { qualifier, stacked: levels.map(({ cells }) => cells[column]).join() };
    };
    const wanted = ownerOf(anchor);
    const named = this.candidates(kind, variant);
    const all = kind === 'volume' ? this.withoutTurnover(named, anchor) : named;
    const alike = all.filter(({ column }) => ownerOf(column).qualifier === wanted.qualifier);
    const unowned = all.filter(({ column }) => kind === 'volume' || ownerOf(column).qualifier === '');
    const fitting = alike.length > 0 ? alike : unowned;
    const tied = fitting.filter(({ rank }) => rank === fitting[0].rank);
    if (tied.length <= 1) return tied[0]?.column;
    const stacked = tied.filter(({ column }) => ownerOf(column).stacked === wanted.stacked);
    if (stacked.length === 1) return stacked[0].column;
    // Securities side by side repeat every name. Beside a single close, the later ones are a chart's indicators.
    const closes = this.sample.columns.filter(
      (column) => this.sample.names[column] === this.sample.names[anchor ?? -1],
    );
    if (closes.length === tied.length) return tied[closes.indexOf(anchor ?? -1)].column;
    return closes.length === 1 || kind === 'volume' ? tied[0].column : undefined;
  }

  /** Leaves out a volume that is another times the price, since that is the money traded and not the quantity. */
  private withoutTurnover(volumes: Candidate[], close = -1): Candidate[] {
    const rows = this.sample.rows.slice(0, ROWS_TRIED);
    const isProduct = (money: number, quantity: number) =>
      MARKS.some((mark) => {
        const numbers = rows.map(({ cells }) =>
          [money, quantity, close].map((at) => parseNumber(cells[at] ?? '', mark)),
        );
        const telling = numbers.filter(([sum, count, price]) => sum > 0 && count > 0 && Math.abs(price - 1) > 0.25);
        return shareOf(telling, ([sum, count, price]) => Math.abs(sum / (count * price) - 1) < 0.1) > 0.5;
      });
    const few = volumes.slice(0, VOLUMES_COMPARED);
    return volumes.filter((money) => !few.some((other) => other !== money && isProduct(money.column, other.column)));
  }

  hasValues(column: number): boolean {
    return cellsIn(this.sample.rows, column).some((cell) => guessNumber(cell) !== 0);
  }
}

/** The adjusted close that goes with a raw one, whether or not it is to be read. */
export function findAdjustedClose(sample: Sample, close: number | undefined): number | undefined {
  const given = sample.given('adjustedClose');
  return given === undefined ? new Picker(sample, []).beside(close, 'close', 'adjusted') : (given ?? undefined);
}

export function givenColumns(sample: Sample): number[] {
  return GIVEN_FIELDS.map((field) => sample.given(field)).filter((column) => typeof column === 'number');
}

/** Puts the columns that the options give in place of those that were detected. */
export function applyGivenColumns(sample: Sample, detected: ValueColumns): ValueColumns {
  // With every field in one order, the plans of all securities share a hidden class, and their rows are read faster.
  const columns: ValueColumns = {};
  for (const field of VALUE_FIELDS) columns[field] = detected[field];
  for (const field of GIVEN_FIELDS) {
    const given = sample.given(field);
    if (given !== undefined) columns[field] = given ?? undefined;
  }
  if (sample.given('volume') !== undefined) columns.upVolume = columns.downVolume = undefined;
  return columns;
}

/** The columns of prices and volume, as far as the header names them. */
export function findNamedColumns(sample: Sample, taken: readonly number[]): ValueColumns {
  const picker = new Picker(sample, [...taken, ...givenColumns(sample)]);
  const columns: ValueColumns = { close: picker.only('close', 'close') };
  const side = (name: 'bid' | 'ask') =>
    columns.close === undefined
      ? (picker.only(name, name) ?? picker.only(name, 'close', name))
      : (picker.beside(columns.close, name) ?? picker.beside(columns.close, 'close', name));
  const isCloseEmpty = columns.close !== undefined && !picker.hasValues(columns.close);
  const hasSides = [side('bid'), side('ask')].some((column) => column !== undefined && picker.hasValues(column));
  if (isCloseEmpty && hasSides && sample.given('close') === undefined) columns.close = undefined;
  [columns.bid, columns.ask] = [side('bid'), side('ask')];

  const hasRaw = (columns.close ?? columns.bid ?? columns.ask) !== undefined;
  if (sample.reading.settings.adjusted || !hasRaw) {
    const given = sample.given('adjustedClose');
    const beside = given === undefined ? picker.beside(columns.close, 'close', 'adjusted') : undefined;
    columns.adjustedClose = beside ?? picker.only('adjustedClose', 'close', 'adjusted');
  }
  const anchor = columns.close ?? columns.adjustedClose ?? columns.bid ?? columns.ask;
  // Without the raw close there is no factor to adjust the other raw prices by.
  const variant = sample.meanings[anchor ?? -1]?.variant === 'adjusted' ? 'adjusted' : undefined;
  for (const [field, bidField, askField] of RANGE_FIELDS) {
    columns[field] = picker.beside(anchor, field, variant);
    if (columns.close !== undefined || sample.given(field) !== undefined) continue;
    columns[bidField] = picker.beside(anchor, field, 'bid');
    columns[askField] = picker.beside(anchor, field, 'ask');
  }
  const adjustedVolume = columns.adjustedClose === undefined ? undefined : picker.beside(anchor, 'volume', 'adjusted');
  columns.volume = adjustedVolume ?? picker.beside(anchor, 'volume');
  const [up, down] = [picker.beside(anchor, 'upVolume'), picker.beside(anchor, 'downVolume')];
  if (columns.volume === undefined && up !== undefined && down !== undefined) {
    [columns.upVolume, columns.downVolume] = [up, down];
  }
  return columns;
}

/** Those that the options give as custom inputs, or else those among `columns` that are named as such. */
export function findInputColumns(sample: Sample, columns: readonly number[]): number[] {
  const { reading, names, meanings } = sample;
  const given = reading.settings.columns.custom?.map((choice) => String(choice).toLowerCase());
  const takesCarry = reading.allSymbols && !reading.allSymbols.asFormat2;
  return columns.filter((column) =>
    given
      ? given.includes(names[column].toLowerCase()) || given.includes(String(column + 1))
      : meanings[column]?.kind === 'custom' || (takesCarry && /^carry$/i.test(names[column])),
  );
}

export function findCustomColumns(sample: Sample): number[] {
  const { reading, names } = sample;
  const given = reading.settings.columns.custom?.map((choice) => sample.resolve(choice, 'custom input'));
  if (given) return given;
  const columns = findInputColumns(sample, sample.columns);
  if (columns.length > MAX_CUSTOM_INPUTS) {
    const cause = `there are ${columns.length} custom inputs, and the limit is ${MAX_CUSTOM_INPUTS}`;
    const remedy = `Rename some, or choose among them with the option ${option('columns')}`;
    throw reading.error('QUOTE_TOO_MANY_COLUMNS', sample.headerLine, `${cause}. ${remedy}.`);
  }
  const lowerCase = columns.map((column) => names[column].toLowerCase());
  const twice = columns.find((_, index) => lowerCase.indexOf(lowerCase[index]) < index);
  if (twice === undefined) return columns;
  const message = `two custom inputs are named ${quoted(names[twice])}. Give each a name of its own.`;
  throw reading.error('QUOTE_AMBIGUOUS_COLUMNS', sample.headerLine, message);
}
