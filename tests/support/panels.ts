import { RandomStream } from '../../src/core/random-stream.js';
import { dailyBars } from './bars.js';

/**
 * Bars by symbol that share a market move. `reversal` is the share of a security's own move that it gives back in the
 * next bar.
 */
export function panelOf(securities, count, { seed = 1, reversal = 0 } = {}) {
  const random = new RandomStream(seed, 'test panel');
  const days = dailyBars(count).map(({ time }) => ({ time, market: 0.01 * random.normal() }));
  return Object.fromEntries(
    Array.from({ length: securities }, (_, index) => {
      const size = 0.01 * (1 + index / securities);
      let [close, own] = [50, 0];
      const bars = days.map(({ time, market }) => {
        own = random.normal() - reversal * own;
        const open = close;
        close *= Math.exp(market + size * own);
        return { time, open, close };
      });
      return [`S${index}`, bars];
    }),
  );
}

/** One `{ symbol: bar }` for each place in lists that are equally long. */
export const stepsOf = (panel) =>
  Object.values(panel)[0].map((_, at) =>
    Object.fromEntries(Object.entries(panel).map(([symbol, bars]) => [symbol, bars[at]])),
  );

/** Settings under which a portfolio's step takes well under a millisecond. */
export const SMALL_PORTFOLIO = {
  seed: 1,
  warmUpBars: 10,
  population: { size: 40 },
  evolution: { minAge: 10, parentShare: 0.05 },
};
