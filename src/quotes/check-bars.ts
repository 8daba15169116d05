import type { Bar } from '../core/bar.js';
import { AdaptiveMarketError } from '../core/errors.js';
import { showValue } from '../core/validate.js';

/** Refuses anything but bars in the order of their times. */
export function checkBars(bars: readonly Bar[], what = 'the bars'): readonly Bar[] {
  if (!Array.isArray(bars)) {
    throw new AdaptiveMarketError(
      'QUOTE_SOURCE_INVALID',
      `Expected a list of bars for ${what}, but got ${showValue(bars)}.`,
    );
  }
  const faulty = bars.findIndex(
    (bar) => !(Math.abs(bar?.time) < 8e15 && Number.isFinite(bar.time) && Number.isFinite(bar.close)),
  );
  if (faulty >= 0) {
    const message = `Number ${faulty + 1} of ${what} is not a bar. Give each a time in epoch milliseconds, and a close.`;
    throw new AdaptiveMarketError('QUOTE_BAR_INVALID', message);
  }
  const turn = bars.findIndex((bar, index) => bar.time < bars[index - 1]?.time);
  if (turn < 0) return bars;
  const message = `Number ${turn + 1} of ${what} is older than the one before it. Give them oldest first.`;
  throw new AdaptiveMarketError('QUOTE_TIME_BACKWARDS', message);
}
