import { RandomStream } from '../../src/core/random-stream.js';
import { weekdays } from './trading-rig.js';

const TRADES_PER_BAR = 30;

/**
 * Daily bars with 1% volatility, each made of 30 trades that fall on the bid or the ask at random. `reversal` is the
 * share of each true move that the next bar takes back, and `overnight` the share of a bar's move before its open.
 */
export function bouncingBars(count, { seed = 1, spread = 0, reversal = 0, overnight = 0.2 } = {}) {
  const random = new RandomStream(seed, 'bouncing bars');
  let level = Math.log(1000);
  let move = 0;
  return weekdays(count).map((time) => {
    const [start, drift] = [level, -reversal * move];
    const trades = Array.from({ length: TRADES_PER_BAR }, (_, index) => {
      const share = index === 0 ? overnight : (1 - overnight) / (TRADES_PER_BAR - 1);
      level += share * drift + 0.01 * Math.sqrt(share) * random.normal();
      return Math.exp(level) * (1 + (random.uniform() < 0.5 ? spread : -spread) / 2);
    });
    move = level - start;
    const [bid, ask] = [-spread, spread].map((side) => Math.exp(level) * (1 + side / 2));
    return {
      time,
      open: trades[0],
      high: Math.max(...trades),
      low: Math.min(...trades),
      close: trades[TRADES_PER_BAR - 1],
      bid,
      ask,
    };
  });
}

/** The same trades, as different vendors would give them. */
export const BAR_FORMS = {
  'with quotes': (bars) => bars,
  'with opens, highs and lows': (bars) => bars.map(({ bid, ask, ...bar }) => bar),
  'with opens that repeat the close before': (bars) =>
    bars.map(({ time, high, low, close }, index) => {
      const open = bars[index - 1]?.close ?? close;
      return { time, open, high: Math.max(high, open), low: Math.min(low, open), close };
    }),
  'as closes alone': (bars) => bars.map(({ time, close }) => ({ time, open: close, high: close, low: close, close })),
};

export function pricesOf(bars) {
  const column = (name) => ({ at: (bar) => bars[bar - 1]?.[name] ?? Number.NaN });
  const [open, high, low, close, bid, ask] = ['open', 'high', 'low', 'close', 'bid', 'ask'].map(column);
  return { open, high, low, close, bid, ask };
}
