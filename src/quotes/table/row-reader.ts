import type { Bar } from '../../core/bar.js';
import { AdaptiveMarketError } from '../../core/errors.js';
import { isMissing, isNumber, parseNumber } from '../cells/number.js';
import { MAX_TEXT_ROWS } from '../limits.js';
import { option, type Reading } from '../reading.js';
import { looksLikeData, looksLikeHeader } from './header.js';
import { planForHeader } from './joined-header.js';
import { isWithinRange, PriceReader } from './price-reader.js';
import { isDefined, isValue, type Row, widthOf } from './row.js';
import { saysNo } from './side-columns.js';
import { type StampColumn, stampText } from './stamp-column.js';
import { SymbolCheck } from './symbol-check.js';
import type { TablePlan } from './table-plan.js';
import { TimeReader } from './time-reader.js';

/** A bar as its row gives it, with NaN for what has to come from earlier rows. */
export interface Entry {
  bar: Bar;
  line: number;
  /** The adjusted close beside a raw one, and the ratio of a split that the row names. */
  adjustedClose?: number;
  split?: number;
  /** Its cells in the columns that may hold symbols. */
  labels?: string[];
  /** Set if a jump of its price has a known cause, and so is no spike or split. */
  isExplained?: boolean;
}

/** The rows of one security in one table. */
export interface SecurityRows {
  /** Empty if the table does not name it. */
  symbol: string;
  entries: Entry[];
  plan: TablePlan;
  /** It has the warnings that are the security's own. */
  reading: Reading;
}

interface Security extends SecurityRows {
  prices: PriceReader;
}

/** A security with columns of its own. */
interface Member extends Security {
  /** Those that make a row one of its bars. */
  telling: number[];
  /** The lines without a price since its last bar. They are gaps only if another follows. */
  gaps: number[];
}

/** Securities side by side that share their dates, which are then read once. */
interface Calendar {
  times: TimeReader;
  members: Member[];
}

const SKIPPABLE = /^QUOTE_(?:DATE|TIME|NUMBER|ROW)_INVALID$/;

/** Turns the rows below the header into bars, in the order of the file. */
export class RowReader {
  readonly prices: PriceReader;
  readonly symbols: SymbolCheck;
  /** If every security is wanted, this gets their entries, and `read` gives none. */
  readonly securities = new Map<string, Security>();
  private readonly calendars = new Map<StampColumn, Calendar>();
  private readonly times: TimeReader;
  private last = { symbol: '', time: Number.NaN, sharedTimes: 0 };
  private textRowsAllowed = MAX_TEXT_ROWS;
  /** Where each column has moved to, below a further header of securities side by side. */
  private moved: number[] | undefined;
  private plan: TablePlan;
  /** Why the last header does not fit. Unless data follows it, it was a footer such as "Highest: 12, Lowest: 9". */
  private misfit: unknown;

  constructor(
    readonly firstPlan: TablePlan,
    private readonly reading: Reading,
  ) {
    this.plan = firstPlan;
    this.prices = new PriceReader(reading, firstPlan.decimal);
    this.symbols = new SymbolCheck(reading);
    this.times = new TimeReader(reading);
    for (const [symbol, plan] of firstPlan.groups ?? []) {
      const { close, adjustedClose, bid, ask } = plan.values;
      const telling = [close, adjustedClose, bid, ask, ...plan.custom].filter(isDefined);
      const member = Object.assign(this.securityOf(symbol, plan), { telling, gaps: [] });
      for (const note of plan.notes) member.reading.warnings.add(...note);
      const calendar = this.calendars.get(plan.date) ?? { times: new TimeReader(reading), members: [] };
      this.calendars.set(plan.date, calendar);
      calendar.members.push(member);
    }
  }

  /** Undefined for a row that is skipped, which is counted in the warnings. */
  read(given: Row): Entry | undefined {
    const row = this.moved ? { ...given, cells: this.moved.map((column) => given.cells[column] ?? '') } : given;
    if (this.firstPlan.head.above && this.skipsAsHeader(given)) return undefined;
    try {
      return this.calendars.size > 0 ? this.readSideBySide(row) : this.readStrictly(row);
    } catch (error) {
      return this.skipInvalid(error, row, this.reading);
    }
  }

  private skipInvalid(error: unknown, { line }: Row, { settings, warnings }: Reading): undefined {
    if (!(error instanceof AdaptiveMarketError && SKIPPABLE.test(error.code))) throw error;
    if (!settings.skipInvalidRows) {
      const remedy = `The option ${option('skipInvalidRows', true)} skips such rows.`;
      throw new AdaptiveMarketError(error.code, `${error.message} ${remedy}`);
    }
    warnings.add('QUOTE_INVALID_SKIPPED', line);
  }

  private securityOf(symbol: string, plan: TablePlan): Security {
    let security = this.securities.get(symbol);
    if (!security) {
      const reading = this.reading.forSecurity(symbol);
      security = { symbol, entries: [], plan, reading, prices: new PriceReader(reading, this.prices.decimal) };
      this.securities.set(symbol, security);
    }
    return security;
  }

  private readStrictly(row: Row): Entry | undefined {
    const { cells, line } = row;
    if (this.misfit && looksLikeData(row)) throw this.misfit;
    const date = this.plan.date.read(stampText(this.plan.date, row));
    if (!date && this.skipsAsText(row)) return undefined;
    this.textRowsAllowed++;
    if (cells.length > this.plan.paddedWidth && widthOf(row) > this.plan.width) this.widen(row);
    const { plan, reading } = this;
    const symbol = plan.symbol === undefined ? undefined : (cells[plan.symbol] ?? '');
    const labels = plan.spare.labels.length > 0 ? plan.spare.labels.map((column) => cells[column] ?? '') : undefined;
    if (symbol !== undefined && !this.symbols.wants(symbol, labels, line)) return undefined;

    const bar: Bar = { time: 0, close: 0 };
    this.times.stamp(bar, date, row, plan);
    const security = reading.allSymbols && this.securityOf(this.symbolOf(symbol, bar.time), this.firstPlan);
    const entry = this.entryOf(bar, row, plan, security ?? { reading, prices: this.prices });
    if (cells.length < plan.width && !Number.isNaN(bar.close)) this.checkShort(row, bar);
    if (!entry) return undefined;
    if (labels) entry.labels = labels;
    if (security) security.entries.push(entry);
    else if (symbol !== undefined) this.symbols.check(symbol, bar.time, line);
    return security ? undefined : entry;
  }

  /** A symbol may be written only on the first of its rows, unless the rows go by time and not by symbol. */
  private symbolOf(cell: string | undefined, time: number): string {
    if (cell === undefined) return this.reading.settings.symbol ?? '';
    const { last } = this;
    const goesOn = cell === '' && time !== last.time && last.sharedTimes < 2;
    last.sharedTimes = goesOn ? 0 : last.sharedTimes + Number(time === last.time);
    last.symbol = goesOn ? last.symbol : cell;
    last.time = time;
    return last.symbol;
  }

  private readSideBySide(row: Row): undefined {
    const { cells, line } = row;
    const dates = [...this.calendars.keys()].map((date) => date.read(stampText(date, row)));
    if (!dates.some(isDefined) && this.skipsAsText(row)) return;
    this.textRowsAllowed++;
    if (cells.length > this.plan.paddedWidth && widthOf(row) > this.plan.width) this.widen(row);
    if (cells.length < this.plan.width && dates.length === 1) this.reading.warnings.add('QUOTE_SHORT_ROW', line);
    for (const [index, { times, members }] of [...this.calendars.values()].entries()) {
      let stamped: Bar | undefined;
      for (const member of members) {
        const { plan, entries, gaps, reading } = member;
        if (member.telling.every((column) => isMissing(cells[column] ?? ''))) {
          if (entries.length > 0 && dates[index]) gaps.push(line);
          continue;
        }
        if (gaps.length > 0) for (const gap of gaps.splice(0)) reading.warnings.add('QUOTE_NO_PRICE_SKIPPED', gap);
        try {
          stamped ??= times.stamp({ time: 0, close: 0 }, dates[index], row, plan);
          const bar: Bar = { time: stamped.time, close: 0 };
          if (stamped.utcOffset) bar.utcOffset = stamped.utcOffset;
          const entry = this.entryOf(bar, row, plan, member);
          if (entry) entries.push(entry);
        } catch (error) {
          if (!reading.settings.skipInvalidRows) throw error;
          this.skipInvalid(error, row, reading);
        }
      }
    }
  }

  private entryOf(bar: Bar, row: Row, plan: TablePlan, own: Pick<Security, 'reading' | 'prices'>): Entry | undefined {
    const { cells, line } = row;
    const { side } = plan;
    own.prices.fill(bar, row, plan);
    this.prices.decimal ??= own.prices.decimal;
    if (
      side.isFinished !== undefined &&
      saysNo(cells[side.isFinished]) &&
      own.reading.settings.lastBar !== 'finished'
    ) {
      own.reading.warnings.add('QUOTE_FORMING_SKIPPED', line, `column ${side.isFinished + 1} says so`);
      return undefined;
    }
    const entry: Entry = { bar, line };
    if (side.adjustedClose !== undefined) entry.adjustedClose = this.sideNumber(cells[side.adjustedClose]);
    if (side.split !== undefined) {
      const [more, fewer = '1'] = (cells[side.split] ?? '').split(/[:/]|-for-/);
      entry.split = this.sideNumber(more) / this.sideNumber(fewer);
    }
    return entry;
  }

  /** Downloads of securities side by side may have been joined. Tickers are no known names, so the first header tells. */
  private skipsAsHeader(row: Row): boolean {
    const { head, date } = this.firstPlan;
    const corner = row.cells[date.column];
    const like = head.above?.filter(({ cells }) => cells[date.column] === corner) ?? [];
    if (like.length === 0 || (corner === '' && row.cells.some((cell) => /\d[-.,/]\d/.test(cell)))) return false;
    const textOf = (one: Row) => one.cells.slice(0, widthOf(one)).join();
    const isSame = like.some((one) => textOf(one) === textOf(row));
    if (!isSame && corner === '' && widthOf(row) < widthOf(like[0]) - 1) return false;
    const moved = like[0].cells.map((name) => row.cells.indexOf(name));
    const isReordered = like[0] === head.header && new Set([-1, ...moved]).size === widthOf(row) + 1;
    if (!isSame && (!isReordered || moved.includes(-1))) {
      const message = 'this further header has other columns than the first. Keep each download in a file of its own.';
      throw this.reading.error('QUOTE_HEADER_CHANGED', row.line, message);
    }
    if (like[0] === head.header) this.moved = isSame ? undefined : moved;
    this.reading.warnings.add('QUOTE_HEADER_REPEATED', row.line);
    return true;
  }

  /** NaN for a faulty cell: one that is not read into the bar must not refuse the file. */
  private sideNumber(cell = ''): number {
    return parseNumber(cell, this.prices.decimal ?? 'point');
  }

  /** A row without a date is a header, a note or a total, unless it looks like a bar whose date is damaged. */
  private skipsAsText(row: Row): boolean {
    const { warnings } = this.reading;
    const { head } = this.firstPlan;
    if (--this.textRowsAllowed < 0) {
      const message = `over the limit of ${MAX_TEXT_ROWS} rows up to here have no date. Download the quotes again.`;
      throw this.reading.error('QUOTE_NOT_A_TABLE', row.line, message);
    }
    if (!head.above && (looksLikeHeader(row) || row.cells.join() === head.header?.cells.join())) {
      try {
        this.plan = planForHeader(this.firstPlan, row, this.reading);
        this.misfit = undefined;
      } catch (error) {
        this.misfit = error;
      }
      warnings.add(this.misfit ? 'QUOTE_TEXT_SKIPPED' : 'QUOTE_HEADER_REPEATED', row.line);
      return true;
    }
    const dateCell = row.cells[this.plan.date.column] ?? '';
    const isLabel = !/\d/.test(dateCell) || /^\p{L}[^\d]{9}/u.test(dateCell);
    const otherCut = row.cells.join(' ').split(/[;,\t|]/);
    const hasOtherDelimiter =
      row.cells.length < this.plan.width &&
      otherCut.length > 1 &&
      isValue(otherCut[0]) &&
      otherCut.slice(1).some(isNumber);
    if (hasOtherDelimiter) {
      const message = 'this row has another delimiter than those above it. Join only downloads in the same format.';
      throw this.reading.error('QUOTE_ROW_INVALID', row.line, message);
    }
    const hasNumbers = row.cells.some((cell, column) => column !== this.plan.date.column && isNumber(cell));
    if (!isLabel && hasNumbers) return false;
    warnings.add('QUOTE_TEXT_SKIPPED', row.line);
    return true;
  }

  /** Bars without a header may start to have a volume. Any other extra cell puts the columns in doubt. */
  private widen(row: Row): void {
    const { head, values, width } = this.plan;
    const gainsVolume = !head.header && values.high !== undefined && values.close === width - 1;
    if (gainsVolume && widthOf(row) === width + 1 && this.reading.settings.columns.volume === undefined) {
      this.plan = { ...this.plan, width: width + 1, values: { ...values, volume: width } };
      return;
    }
    throw this.reading.error(
      'QUOTE_ROW_INVALID',
      row.line,
      `the row has ${widthOf(row)} cells where ${head.header ? 'the header has' : 'others have'} ${width}. ` +
        'Name every column, and put a number in quotes if it contains the delimiter.',
    );
  }

  /** The cells that a short row lacks need not be its last, and then the rest are in the wrong columns. */
  private checkShort(row: Row, bar: Bar): void {
    if (!isWithinRange(bar)) {
      const cause = `the row has ${row.cells.length} cells where others have ${this.plan.width}, and its prices do not fit their columns`;
      throw this.reading.error('QUOTE_ROW_INVALID', row.line, `${cause}. Complete the row.`);
    }
    this.reading.warnings.add('QUOTE_SHORT_ROW', row.line);
  }
}
