import { type Bar, DAY } from '../../src/core/bar.js';
import { RandomStream } from '../../src/core/random-stream.js';

export type Step = Record<string, Bar>;

export const weekday = (index: number) => Date.UTC(2000, 0, 3) + (index + 2 * Math.floor(index / 5)) * DAY;

/** Random walks that share a market move, each with a beta and a volatility of its own. None has a higher median. */
export function* noiseSteps(securities: number, bars: number, seed: number): Generator<Step> {
  const random = new RandomStream(seed, 'noise panel');
  const walks = Array.from({ length: securities }, (_, index) => ({
    symbol: `S${index}`,
    beta: 0.5 + random.uniform(),
    size: 0.005 + 0.02 * random.uniform(),
    close: 100,
  }));
  for (let index = 0; index < bars; index++) {
    const time = weekday(index);
    const market = 0.01 * random.normal();
    const step: Step = {};
    for (const walk of walks) {
      const open = walk.close;
      walk.close *= Math.exp(walk.beta * market + walk.size * random.normal());
      step[walk.symbol] = { time, open, close: walk.close };
    }
    yield step;
  }
}

export const noisePanel = (securities: number, bars: number, seed: number) => [...noiseSteps(securities, bars, seed)];
