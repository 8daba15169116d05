import { RandomStream } from '../../src/core/random-stream.js';
import { TradingRig, weekdays } from './trading-rig.js';

/**
 * A daily random walk from 1990 with a forecaster who sees the next move: `accuracyAt(index)` is its chance of calling
 * that move's direction.
 */
export function scriptedMarket({ bars, accuracyAt, seed = 1, drift = 0, settings = {}, capacity = 100_000 }) {
  const random = new RandomStream(seed, 'scripted market');
  const rig = new TradingRig({ simulator: { startBar: 1 }, ...settings }, capacity);
  let [open, close] = [100, 100];
  weekdays(bars, Date.UTC(1990, 0, 1)).forEach((time, index) => {
    const move = drift + 0.01 * random.normal();
    const call = Math.sign(move) * (random.uniform() < accuracyAt(index) ? 1 : -1);
    const forecast = close * (1 + 0.001 * call);
    rig.step({ time, open, close, forecast, marketPrice: forecast });
    open = close * (1 + move / 100);
    close *= 1 + move;
  });
  return rig;
}
