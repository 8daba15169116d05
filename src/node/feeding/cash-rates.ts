import { type Bar, formatWallTime, wallClock } from '../../core/bar.js';
import { AdaptiveMarketError } from '../../core/errors.js';
import type { SeriesAccess } from '../../dataseries/series-access.js';
import type { SeriesFile } from '../../model/file-notes.js';
import type { Forecaster } from '../../model/forecaster.js';
import type { Portfolio } from '../../model/portfolio/portfolio.js';
import { paceSoFar } from '../../quotes/inputs/closing-times.js';
import { InputJoin } from '../../quotes/inputs/input-join.js';
import type { ReadQuotesOptions } from '../../quotes/settings.js';
import { inputError, readSeries, stampsOf, warningsOfInput } from './input-files.js';

const NAME = 'cashRate';
/** Enough to show the bars' interval. */
const TELLING_BARS = 16;
/** Rates come out a few days late, and hardly move meanwhile. */
const MOST_BARS_LATE = 10;

const dateOf = (bar: Bar) => formatWallTime(wallClock(bar));

/** The yearly rates of `--cash-rate FILE`. */
export class CashRates {
  private constructor(
    private readonly rates: readonly Bar[],
    private readonly options: ReadQuotesOptions,
    private readonly onWarning: (message: string) => void,
  ) {}

  static async read(file: SeriesFile, options: ReadQuotesOptions, onWarning: (message: string) => void) {
    const { bars, warnings } = await readSeries(file, options).catch((error) =>
      Promise.reject(inputError(NAME, error, '--cash-rate ')),
    );
    for (const { message } of warningsOfInput(NAME, warnings)) onWarning(message);
    const wild = bars.find(({ close }) => Math.abs(close) >= 1);
    if (!wild) return new CashRates(bars, options, onWarning);
    throw new AdaptiveMarketError(
      'QUOTE_RATE_INVALID',
      `${file.path}: the rate of ${dateOf(wild)} is ${wild.close}. Rates are yearly fractions: for ${wild.close}%, write ${Number((wild.close / 100).toPrecision(12))}. Divide the column by 100.`,
    );
  }

  /**
   * From now on, cash earns from each bar to the next the rate that was known when the first of them closed. Gives the
   * function that ends this.
   */
  applyTo(model: Forecaster | Portfolio): () => void {
    const join = new InputJoin(new Map([[NAME, this.rates]]), stampsOf(this.options));
    const misses = join.misses.get(NAME) ?? { before: 0, after: 0 };
    const barAt = ({ time, value }: { time: number; value: number }): Bar => ({ time, utcOffset: value, close: 1 });
    const series = model as SeriesAccess;
    const recent = series.history('security.utcOffset', {}, { fromBar: model.barCount - TELLING_BARS + 1 }).map(barAt);
    const apply = () => {
      const { before, after } = misses;
      const [cashRate] = join.join(recent[recent.length - 1], paceSoFar(recent)).custom ?? [];
      if (cashRate !== model.settings.simulator.cashRate) model.configure({ simulator: { cashRate } });
      if (before === 1 && misses.before === 2)
        this.onWarning(`The cash rates start at ${dateOf(this.rates[0])}. Until then, cash earns nothing.`);
      if (after === MOST_BARS_LATE && misses.after > after)
        this.onWarning(
          `The cash rates end at ${dateOf(this.rates[this.rates.length - 1])}, and the last one stands since.`,
        );
    };
    if (recent.length > 0) apply();
    return series.subscribe('security.utcOffset', (point) => {
      if (recent.push(barAt(point)) > TELLING_BARS) recent.shift();
      apply();
    });
  }
}
