import * as z from 'zod/mini';
import type { Bar } from '../../core/bar.js';
import { AdaptiveMarketError } from '../../core/errors.js';
import { showValue, validate } from '../../core/validate.js';
import { isObject } from '../json/records-in.js';
import { checkBars, mapSource } from '../map-source.js';
import type { QuoteSource } from '../quote-source.js';
import { READ_OPTIONS, type StampOptions, stampOptionsShape } from '../stamp-options.js';
import { paceOf, paceSoFar } from './closing-times.js';
import { InputJoin } from './input-join.js';

const TELLING_BARS = 32;

/**
 * Copies of the bars, with the closes of other series as further `custom` inputs, under their names. Each bar gets the
 * last value that was known when it closed, never a later one, and 0 before the first.
 */
export function joinInputs(bars: readonly Bar[], inputs: Record<string, readonly Bar[]>, options?: StampOptions): Bar[];
/** The same for bars that come over time. Push each new bar of an input onto its list before the bar that needs it is read. */
export function joinInputs(
  bars: AsyncIterable<Bar>,
  inputs: Record<string, readonly Bar[]>,
  options?: StampOptions,
): QuoteSource;
export function joinInputs(
  bars: readonly Bar[] | AsyncIterable<Bar>,
  inputs: Record<string, readonly Bar[]>,
  options: StampOptions = {},
) {
  const settings = validate(z.strictObject(stampOptionsShape), options, READ_OPTIONS);
  if (!isObject(inputs)) {
    const message = `Expected inputs by name, such as { VIX: bars }, but got ${showValue(inputs)}.`;
    throw new AdaptiveMarketError('QUOTE_SOURCE_INVALID', message);
  }
  const lists = Object.entries(inputs).map(
    ([name, series]) => [name, checkBars(series, `the input ${showValue(name)}`)] as const,
  );
  const join = new InputJoin(new Map(lists), settings);
  if (Array.isArray(bars)) {
    const pace = paceOf(checkBars(bars));
    return bars.map((bar) => join.join(bar, pace));
  }
  const recent: Bar[] = [];
  return mapSource(bars, {
    push(bar) {
      if (recent.push(...checkBars([bar])) > TELLING_BARS) recent.shift();
      return [join.join(bar, paceSoFar(recent))];
    },
  });
}
