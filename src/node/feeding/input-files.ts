import { stat } from 'node:fs/promises';
import { type Bar, DAY, formatWallTime, wallClock } from '../../core/bar.js';
import { AdaptiveMarketError } from '../../core/errors.js';
import type { InputNote, SeriesFile } from '../../model/file-notes.js';
import { paceOf, paceSoFar, USUAL_CLOSE } from '../../quotes/inputs/closing-times.js';
import { InputJoin } from '../../quotes/inputs/input-join.js';
import { quotesOf } from '../../quotes/quotes.js';
import type { ReadQuotesOptions } from '../../quotes/settings.js';
import type { StampOptions } from '../../quotes/stamp-options.js';
import type { QuoteWarning } from '../../quotes/warnings.js';
import { parseAll } from '../files/quotes/read-quotes.js';

const TELLING_BARS = 256;
/** So many bars that the model has already get their inputs again, to show whether those were restated. */
const BARS_COMPARED = 30;

/** Resampled bars are stamped at their start, whatever the file's are. */
export const stampsOf = ({ resample, stamps, dayEnd }: ReadQuotesOptions): StampOptions => ({
  stamps: resample ? 'start' : stamps,
  dayEnd,
});

/** The files of `--input`, joined to a model's bars. */
export class InputFiles {
  private readonly join: InputJoin;
  private readonly versions = new Map<string, string>();
  private readonly told = new Set<string>();
  /** The latest of the quotes, whose times show their interval. */
  private recent: Bar[];
  private readonly lastKnown: number;

  /** `known` are the last bars that the model has. */
  constructor(
    private readonly notes: readonly InputNote[],
    private readonly options: ReadQuotesOptions,
    known: Bar[],
    private readonly onWarning: (message: string) => void,
  ) {
    this.join = new InputJoin(new Map(notes.map(({ name }) => [name, []])), stampsOf(options));
    this.recent = known;
    this.lastKnown = known.at(-1)?.time ?? -Infinity;
  }

  /** The bars with their inputs, from the files as they are now. Those that the model has had for long stay as they are. */
  async addTo(bars: readonly Bar[]): Promise<Bar[]> {
    for (const note of this.notes) await this.refresh(note);
    const newest = this.recent.at(-1)?.time ?? -Infinity;
    this.recent = [...this.recent, ...bars.slice(-TELLING_BARS).filter(({ time }) => time > newest + 1)].slice(
      -TELLING_BARS,
    );
    const pace = paceSoFar(this.recent);
    const firstNew = bars.findLastIndex(({ time }) => time <= this.lastKnown) + 1;
    const known = bars
      .slice(0, firstNew)
      .map((bar, index) => (index < firstNew - BARS_COMPARED ? bar : this.join.join(bar, pace)));
    for (const misses of this.join.misses.values()) Object.assign(misses, { before: 0, after: 0 });
    const joined = known.concat(bars.slice(firstNew).map((bar) => this.join.join(bar, pace)));

    for (const [name, { before, after }] of this.join.misses) {
      const series = this.join.inputs.get(name) ?? [];
      const [first, last] = [series[0], series[series.length - 1]].map((bar) => formatWallTime(wallClock(bar)));
      const count = (bars: number) => (bars === 1 ? '1 bar' : `${bars} bars`);
      if (before > 0)
        this.tell(
          `${name} before`,
          `The input ${name} starts at ${first}, and is 0 for the ${count(before)} that closed before it was known.`,
        );
      if (after > 0)
        this.tell(
          `${name} after`,
          `The input ${name} ends at ${last}, and that value stands for the ${count(after)} after it. Bring it up to date before the quotes.`,
        );
      if (pace.span >= DAY && !pace.tradesEveryDay && !this.options.dayEnd && paceOf(series).span < DAY) {
        this.tell(
          `${name} close`,
          `The input ${name} is intraday, and a bar whose time does not show its close is taken to close at ${USUAL_CLOSE}. Give the true time with --day-end.`,
        );
      }
    }
    return joined;
  }

  private tell(key: string, message: string): void {
    if (!this.told.has(key)) this.onWarning(message);
    this.told.add(key);
  }

  private async refresh(note: InputNote): Promise<void> {
    const { name, path } = note;
    const status = await stat(path).catch(() => undefined);
    const version = `${status?.ino} ${status?.size} ${status?.mtimeMs}`;
    if (this.versions.get(name) === version) return;
    try {
      const { bars, warnings } = await readSeries(note, this.options);
      this.join.inputs.set(name, bars);
      this.versions.set(name, version);
      for (const { code, message } of warningsOfInput(name, warnings)) this.tell(`${name} ${code}`, message);
    } catch (error) {
      // While following, the file may be caught half replaced. It is tried again at the next bar.
      if (!(error instanceof AdaptiveMarketError && this.versions.has(name))) throw inputError(name, error);
      this.tell(`${name} ${error.code}`, `The input ${name} keeps its old values: ${error.message}`);
    }
  }
}

/** The options of the quotes do not reach another series, but settle what its file leaves open. */
export const precedentOf = ({ dateOrder, decimal, timeZone }: ReadQuotesOptions) => ({ dateOrder, decimal, timeZone });

/** The values of a series that need not be prices, as closes. */
export async function readSeries({ path, column }: SeriesFile, options: ReadQuotesOptions) {
  const columns = column === undefined ? {} : { close: column, open: null, high: null, low: null };
  return quotesOf(await parseAll(path, { columns }, { precedent: precedentOf(options) }));
}

/** An input need not be a price, nor stay above zero, and its volume and range are not read. */
export function warningsOfInput(name: string, warnings: readonly QuoteWarning[]) {
  return warnings
    .filter(({ code }) => /INFERRED|CUT|ROUNDED|CONFLICT|FORMING_SKIPPED/.test(code))
    .map(({ code, message }) => ({ code, message: `In the input ${name}: ${withoutOptions(message)}` }));
}

/** The reader's refusal, with advice that works for an input. */
export function inputError(name: string, error: unknown, flag = `--input ${name}=`): unknown {
  if (!(error instanceof AdaptiveMarketError)) return error;
  const remedy = /COLUMN|SYMBOL/.test(error.code) ? ` Name its column as in ${flag}FILE#COLUMN.` : '';
  const takesOption = /AMBIGUOUS_(?:DATE|NUMBER)/.test(error.code);
  const message = `The input ${name}: ${takesOption ? error.message : withoutOptions(error.message)}${remedy}`;
  return new AdaptiveMarketError(error.code, message, { cause: error });
}

/** The options that a message advises are those of the quotes, and do not reach an input. */
function withoutOptions(message: string): string {
  return message.replace(/(?:\. |; |, which )(?:(?!\. |; ).)*\boptions? .*$/, '.');
}
