import { type Bar, DAY, formatWallTime } from '../core/bar.js';
import { RandomStream } from '../core/random-stream.js';

const BAR_COUNT = 3000;
const FIRST_MONDAY = Date.UTC(2010, 0, 4);
const DRIFT = 0.0002;
const VOLATILITY = 0.01;
/** The share of each day's move that carries into the next: the pattern that is there to be found. */
const CARRY = 0.25;

export const DEMO_NOTICE = `This is a generated series, not a real market: ${BAR_COUNT} days in which ${100 * CARRY}% of each move carries into the next. Real markets are far harder to forecast.`;

/** The same weekday bars every time. */
export function demoBars(): Bar[] {
  const random = new RandomStream(1, 'demo quotes');
  const inCents = (price: number) => Math.round(100 * price) / 100;
  let close = 100;
  let move = 0;
  return Array.from({ length: BAR_COUNT }, (_, day) => {
    const open = close;
    move = CARRY * move + VOLATILITY * random.normal();
    close = inCents(open * (1 + DRIFT + move));
    return {
      time: FIRST_MONDAY + (day + 2 * Math.floor(day / 5)) * DAY,
      open,
      high: inCents(Math.max(open, close) * (1 + (VOLATILITY / 2) * random.uniform())),
      low: inCents(Math.min(open, close) * (1 - (VOLATILITY / 2) * random.uniform())),
      close,
      volume: 100_000 + random.below(100_000),
    };
  });
}

/** Bars that have every price and a volume, as a quote file. */
export function quoteFileText(bars: readonly Bar[]): string {
  const rows = bars.map(({ time, open, high, low, close, volume }) => [
    formatWallTime(time),
    open,
    high,
    low,
    close,
    volume,
  ]);
  return `Date,Open,High,Low,Close,Volume\n${rows.join('\n')}\n`;
}
