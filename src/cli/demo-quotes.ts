import { type Bar, DAY, formatWallTime } from '../core/bar.js';
import { RandomStream } from '../core/random-stream.js';

const BAR_COUNT = 3000;
const FIRST_MONDAY = Date.UTC(2010, 0, 4);
const DRIFT = 0.0002;
const VOLATILITY = 0.01;
/** The share of each day's move that carries into the next: the pattern that is there to be found. */
const CARRY = 0.25;

export const DEMO_NOTICE = `This is a generated series, not a real market: ${BAR_COUNT} days in which ${100 * CARRY}% of each move carries into the next. Real markets are far harder to forecast.`;

const FUNDS = Array.from({ length: 12 }, (_, index) => `FUND${String(index + 1).padStart(2, '0')}`);
const FUND_BAR_COUNT = 5000;
/** So that they end with the single series. */
const DAYS_EARLIER = FUND_BAR_COUNT - BAR_COUNT;
/** A fund's own move over so many days is followed by this share of it, over as many again. */
const TREND_DAYS = 120;
const TREND_SHARE = 0.6;

export const DEMO_FUNDS_NOTICE = `These quotes are generated, and no real market's: ${FUNDS.length} funds over ${FUND_BAR_COUNT} days, in which one that has beaten the rest for half a year tends to go on. Real edges are far smaller.`;

const weekday = (day: number) => FIRST_MONDAY + (day + 2 * Math.floor(day / 5)) * DAY;
const inCents = (price: number) => Math.round(100 * price) / 100;

/** The same closes every time, by symbol. */
export function demoFunds(): Map<string, Bar[]> {
  const random = new RandomStream(1, 'demo funds');
  const market = Array.from({ length: FUND_BAR_COUNT }, () => DRIFT + 0.7 * VOLATILITY * random.normal());
  const barsOf = (): Bar[] => {
    const moves: number[] = [];
    let [price, trend] = [100, 0];
    return market.map((common, day) => {
      moves.push((TREND_SHARE * trend) / TREND_DAYS + 0.7 * VOLATILITY * random.normal());
      trend += moves[day] - (moves[day - TREND_DAYS] ?? 0);
      price *= 1 + common + moves[day];
      return { time: weekday(day - DAYS_EARLIER), close: inCents(price) };
    });
  };
  return new Map(FUNDS.map((symbol) => [symbol, barsOf()]));
}

/** A table with a column of closes for each. */
export function closesFileText(funds: ReadonlyMap<string, readonly Bar[]>): string {
  const lists = [...funds.values()];
  const rows = lists[0].map(({ time }, day) => [formatWallTime(time), ...lists.map((bars) => bars[day].close)]);
  return `Date,${[...funds.keys()]}\n${rows.join('\n')}\n`;
}

/** The same weekday bars every time. */
export function demoBars(): Bar[] {
  const random = new RandomStream(1, 'demo quotes');
  let close = 100;
  let move = 0;
  return Array.from({ length: BAR_COUNT }, (_, day) => {
    const open = close;
    move = CARRY * move + VOLATILITY * random.normal();
    close = inCents(open * (1 + DRIFT + move));
    return {
      time: weekday(day),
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
