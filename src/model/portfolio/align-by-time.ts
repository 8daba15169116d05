import type { Bar } from '../../core/bar.js';
import { AdaptiveMarketError } from '../../core/errors.js';
import { showValue } from '../../core/validate.js';

/** The bars that closed at one time, by symbol. A security that had none is left out. */
export type PortfolioBars = Readonly<Record<string, Bar | undefined>>;

/** A bar that has no time comes first, to be refused. */
export const timeOf = (bar: Bar | undefined) => (Number.isFinite(bar?.time) ? (bar as Bar).time : -Infinity);

/** Merges lists of bars, each oldest first. A bar that is out of order comes out alone, to be refused. */
export function alignByTime(bySymbol: Readonly<Record<string, Iterable<Bar>>>): PortfolioBars[] {
  const lists = Object.entries(bySymbol).map(([symbol, bars]) => {
    if (typeof bars === 'object' && bars !== null && Symbol.iterator in bars)
      return { symbol, bars: [...bars], next: 0 };
    throw new AdaptiveMarketError('QUOTE_BAR_INVALID', `${symbol}: expected a list of bars (got ${showValue(bars)}).`);
  });
  const rows: PortfolioBars[] = [];
  for (let open = lists; ; ) {
    open = open.filter(({ bars, next }) => next < bars.length);
    if (open.length === 0) return rows;
    const earliest = open.reduce((least, list) => Math.min(least, timeOf(list.bars[list.next])), Infinity);
    rows.push(
      Object.fromEntries(
        open
          .filter((list) => timeOf(list.bars[list.next]) === earliest)
          .map((list) => [list.symbol, list.bars[list.next++]]),
      ),
    );
  }
}
