const HOUR = 3_600_000;

/**
 * An exchange as ccxt documents it: candles come oldest first, from `since` on or else the latest, at most `limit` of
 * them, and the last may still be forming. Each request moves its clock on by `step` candles.
 */
export function mockExchange(bars, { now, step = 1, limit = 50, failsAt = [] }) {
  let requests = 0;
  return {
    get requests() {
      return requests;
    },
    milliseconds: () => bars[0].time + now * HOUR,
    async fetchOHLCV(_symbol, _timeframe, since) {
      now = Math.min(now + step, bars.length - 1);
      if (failsAt.includes(++requests)) throw new Error('timed out');
      const { time, open } = bars[Math.floor(now)];
      const candles = [...bars.slice(0, Math.floor(now)).map(Object.values), [time, open, open, open, open, 1]];
      return since === undefined ? candles.slice(-limit) : candles.filter(([start]) => start >= since).slice(0, limit);
    },
  };
}

export const hourly = (bars) => bars.map((bar, index) => ({ ...bar, time: bars[0].time + index * HOUR }));
