import * as z from 'zod/mini';
import type { Bar } from '../../core/bar.js';
import { optional } from '../../core/schema.js';
import { validate } from '../../core/validate.js';
import { checkBars, mapSource } from '../map-source.js';
import type { QuoteSource } from '../quote-source.js';
import { READ_OPTIONS, type StampOptions, stampOptionsShape } from '../stamp-options.js';
import { BAR_SIZE_EXPECTED, parseBarSize } from './bar-size.js';
import { Resampler } from './resampler.js';

/** How to resample. Intraday bars are taken to be stamped with their start, and days are told from the sessions. */
export interface ResampleOptions extends StampOptions {
  /** With `finished`, the last bar is given although nothing shows that it is finished. */
  lastBar?: 'finished';
}

const resampleOptions = z.strictObject({
  size: z.string().check(z.refine((text) => parseBarSize(text) !== undefined, BAR_SIZE_EXPECTED)),
  ...stampOptionsShape,
  lastBar: optional(z.literal('finished')),
});

/**
 * Combines bars or ticks into bars of a size such as `15m`, `1h`, `1d`, `1w` or `1mo`. They are aligned to the wall
 * clock and stamped with their start, and their volume is the sum. One that is not finished is left out.
 */
export function resampleBars(bars: readonly Bar[], size: string, options?: ResampleOptions): Bar[];
/** The same for bars that come over time. Each is handed out as soon as it is known to be finished. */
export function resampleBars(bars: AsyncIterable<Bar>, size: string, options?: ResampleOptions): QuoteSource;
export function resampleBars(bars: readonly Bar[] | AsyncIterable<Bar>, size: string, options: ResampleOptions = {}) {
  const settings = validate(resampleOptions, { ...options, size }, READ_OPTIONS);
  const resampler = new Resampler(parseBarSize(size) as number, settings);
  const end = () => resampler.rest(settings.lastBar === 'finished');
  if (Array.isArray(bars)) return resampler.push(checkBars(bars)).concat(end());
  return mapSource(bars, { push: (bar) => resampler.push(checkBars([bar])), rest: () => resampler.rest(), end });
}
