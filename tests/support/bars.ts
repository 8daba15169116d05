import { RandomStream } from '../../src/core/random-stream.js';

const DAY = 86_400_000;

/**
 * Weekday bars from Monday 3 January 2000, with 1% volatility and prices in cents. `momentum` is the share of each
 * return that carries into the next: 0 gives a random walk.
 */
export function dailyBars(count, { seed = 1, momentum = 0, first = 100, decimals = 2 } = {}) {
  const random = new RandomStream(seed, 'test bars');
  const round = (price) => Number(price.toFixed(decimals));
  let close = first;
  let move = 0;
  return Array.from({ length: count }, (_, index) => {
    const open = close;
    move = momentum * move + 0.01 * random.normal();
    close = round(open * (1 + move));
    return {
      time: Date.UTC(2000, 0, 3) + (index + 2 * Math.floor(index / 5)) * DAY,
      open,
      high: round(Math.max(open, close) * (1 + 0.004 * random.uniform())),
      low: round(Math.min(open, close) * (1 - 0.004 * random.uniform())),
      close,
      volume: 1000 + random.below(1000),
    };
  });
}
