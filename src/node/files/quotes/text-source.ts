import * as z from 'zod';
import type { Bar } from '../../../core/bar.js';
import type { QuoteLayout } from '../../../quotes/layout.js';
import { MAX_HELD_ROWS } from '../../../quotes/limits.js';
import { QuoteParser } from '../../../quotes/quote-parser.js';
import { type BarSupply, BufferedSource, type QuoteSource } from '../../../quotes/quote-source.js';
import { Reading } from '../../../quotes/reading.js';
import { resamplerFor, warnOfEndStamps } from '../../../quotes/resample/reader-resampler.js';
import type { Resampler } from '../../../quotes/resample/resampler.js';
import { LiveSeries, Watermark } from '../../../quotes/series/live-series.js';
import { type ReadQuotesOptions, type ReadSettings, readOptionsSchema } from '../../../quotes/settings.js';
import type { QuoteWarning } from '../../../quotes/warnings.js';

/** A source that reads its bars from text. */
export interface TextQuoteSource extends QuoteSource {
  /** How the text is understood. It is known by the time of the first bar. */
  readonly layout: QuoteLayout | undefined;
  /** The warnings so far. */
  readonly warnings: QuoteWarning[];
}

/** The options of `readQuotes`, and those for bars that come over time. */
export interface StreamQuotesOptions extends ReadQuotesOptions {
  /** Pass over the bars up to and including this time, in epoch milliseconds. */
  after?: number;
  /** Called with each warning when it first arises, and again when its count has grown. */
  onWarning?: (warning: QuoteWarning) => void;
}

export function listenerSchema<Listener>() {
  return z.custom<Listener>((value) => typeof value === 'function', 'expected a function').optional();
}

export const streamOptionsSchema = readOptionsSchema.extend({
  after: z.number().default(-Infinity),
  onWarning: listenerSchema<StreamQuotesOptions['onWarning']>(),
});
type StreamSettings = ReadSettings & z.output<typeof streamOptionsSchema>;

/** Whether the input has no more for now, or for good. */
export type Pause = 'rest' | 'end' | undefined;

/** Turns text into the bars that are new, across every copy of a file that it is given. */
export class BarFeed {
  parser: QuoteParser;
  private series: LiveSeries | undefined;
  private readonly mark = new Watermark();
  /** It outlives each copy too, since it gets each row once. */
  private readonly resampler: Resampler | undefined;
  private earlierLayout: QuoteLayout | undefined;
  private failure: { error: unknown } | undefined;
  private readonly reported = new Map<string, number>();

  constructor(
    private readonly name: string,
    private readonly settings: StreamSettings,
  ) {
    this.parser = new QuoteParser(new Reading(name, settings), MAX_HELD_ROWS);
    this.resampler = resamplerFor(
      () => this.parser.reading,
      () => this.parser.nextLine - 1,
    );
  }

  get layout(): QuoteLayout | undefined {
    return this.parser.layout ?? this.earlierLayout;
  }

  get hasHadBars(): boolean {
    return this.series?.hasHadBars === true;
  }

  /** Starts on a new copy of the file. */
  restart(): void {
    this.earlierLayout = this.layout;
    this.parser = new QuoteParser(new Reading(this.name, this.settings, this.earlierLayout), MAX_HELD_ROWS);
    this.series = undefined;
  }

  /**
   * The new bars that `work` yields. It says whether the input has come to a rest, or to its end. If it refuses a row,
   * the bars before it come first and the error next time.
   */
  async collect(work: (parser: QuoteParser) => Promise<Pause>): Promise<Bar[]> {
    this.throwIfFailed();
    let bars: Bar[] = [];
    const pause = await work(this.parser).catch((error: unknown) => {
      this.failure = { error };
      return undefined;
    });
    try {
      bars = this.resample(this.takeBars(pause), pause);
      this.report();
    } catch (error) {
      this.failure ??= { error };
    }
    const wanted = bars.filter(({ time }) => time > this.settings.after);
    if (wanted.length === 0) this.throwIfFailed();
    return wanted;
  }

  throwIfFailed(): void {
    if (this.failure) throw this.failure.error;
  }

  private takeBars(pause: Pause): Bar[] {
    const { parser } = this;
    if (!parser.rowReader) return [];
    if (!this.series) this.checkCustomNames();
    this.series ??= new LiveSeries(parser.rowReader.firstPlan, parser.reading, this.mark);
    const bars = this.series.push(parser.take());
    if (pause === 'rest') this.series.rest();
    return pause === 'end' ? bars.concat(this.series.end()) : bars;
  }

  private resample(bars: Bar[], pause: Pause): Bar[] {
    const { resampler, parser } = this;
    if (!resampler) return bars;
    if (parser.reading.warnings.count('QUOTE_STAMPED_AT_END') === 0)
      warnOfEndStamps(bars, parser.reading, parser.nextLine - 1);
    const finished = resampler.push(bars);
    return pause ? finished.concat(resampler.rest(pause === 'end' && this.settings.lastBar === 'finished')) : finished;
  }

  /** A new copy of a file brings up the warnings of the old one again, which are no news. */
  private report(): void {
    for (const warning of this.parser.reading.warnings.takeFresh()) {
      const lastLine = warning.lines[warning.lines.length - 1];
      const progress = warning.count + lastLine;
      if (progress <= (this.reported.get(warning.code) ?? 0)) continue;
      this.reported.set(warning.code, progress);
      this.settings.onWarning?.(warning);
    }
  }

  private checkCustomNames(): void {
    const [before, now] = [this.earlierLayout, this.parser.layout].map((layout) => layout?.customNames.join(', '));
    if (before === undefined || before === now) return;
    const message = 'the new copy of the file has other custom inputs. Keep them, and their order, as they were.';
    throw this.parser.reading.error('QUOTE_HEADER_CHANGED', undefined, message);
  }
}

export class FeedSource extends BufferedSource implements TextQuoteSource {
  constructor(
    private readonly feed: BarFeed,
    supply: BarSupply,
  ) {
    super(supply);
  }

  get layout(): QuoteLayout | undefined {
    return this.feed.layout;
  }

  get warnings(): QuoteWarning[] {
    return this.feed.parser.reading.warnings.list();
  }
}
