import type { Column } from '../core/history.js';
import { wallTimeAt } from '../dataseries/period.js';
import type { Forecaster } from '../model/forecaster.js';
import { Portfolio } from '../model/portfolio/portfolio.js';
import { SplitCheck } from '../quotes/series/split-check.js';

/**
 * A warning for each security whose prices in history jump as at a split. A saved model is often shown without the quotes
 * that were warned of, and a script may not pass the warnings on. None if `told` already speaks of a jump.
 */
export function priceJumpWarnings(subject: Forecaster | Portfolio, told: readonly string[]): string[] {
  if (told.some((warning) => warning.includes('price jumps'))) return [];
  const { record } = subject instanceof Portfolio ? subject.cycle : subject;
  const securities: [string, Record<'open' | 'close', Column>][] =
    'securities' in record ? [...record.securities] : [['', record.columns]];
  return securities.flatMap(([symbol, { open, close }]) => {
    const check = new SplitCheck();
    for (let bar = record.history.firstBar; bar <= record.history.lastBar; bar++) {
      if (!(close.at(bar) > 0)) continue;
      const split = check.next({
        time: wallTimeAt(record, bar),
        open: open.at(bar) || undefined,
        close: close.at(bar),
      });
      if (!split) continue;
      return `${symbol ? `${symbol}: the` : 'The'} price jumps as it does at a split that was not adjusted for: ${split.description}. Every figure here takes that for a real move.`;
    }
    return [];
  });
}
