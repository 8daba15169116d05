/** What series cost: subscriptions beside a bare model, and history on demand as it grows. */

import { median } from 'simple-statistics';
import { type Bar, DAY } from '../src/core/bar.js';
import { RandomStream } from '../src/core/random-stream.js';
import { Model } from '../src/index.js';
import { realBars } from './support/real-bars.js';
import { reportRatio } from './support/report.js';
import { stopwatch } from './support/stopwatch.js';

const MOST_SLOWDOWN = 1.15;
/** A cost that grew with the bars covered would show as 10 or more. */
const MOST_LENGTH_EFFECT = 2;
const LONG_RUN = 100_000;
const BARS_PER_TURN = 50;
/** Until then, some series have no value and the code is not yet optimised. */
const UNTIMED_BARS = 1000;

const USUAL = [
  ['security.price'],
  ['forecast.price'],
  ['forecast.signal'],
  ['forecast.accuracy', { period: { bars: 250 } }],
  ['forecast.meanAbsoluteError', { period: { bars: 250 }, relative: true }],
  ['security.volatility', { period: { last: 1, interval: 'year' } }],
  ['simulator.return'],
  ['simulator.sharpeRatio'],
  ['simulator.maxDrawdown'],
  ['population.averageWealth'],
] as const;

const SUM_LIKE = [
  'forecast.accuracy',
  'forecast.rootMeanSquaredError',
  'security.volatility',
  'simulator.beta',
  'simulator.sortinoRatio',
  'simulator.maxDrawdown',
  'simulator.profitFactor',
] as const;

function cpuTime(work: () => void): number {
  const elapsed = stopwatch();
  work();
  return elapsed().processor;
}

/** In microseconds. CPU time is too coarse for one bar; medians drop the bars that another process interrupted. */
function timeOf(work: () => void): number {
  const before = performance.now();
  work();
  return 1000 * (performance.now() - before);
}

/** A model that notes, in microseconds, how long each bar took and how much of that was not the engine's. */
function timedModel(seed: number) {
  const model = new Model({ seed, simulator: { startBar: 100 } });
  const { engine } = model;
  const stepEngine = engine.step.bind(engine);
  let inEngine = 0;
  engine.step = (bar, quote) => {
    inEngine = timeOf(() => stepEngine(bar, quote));
  };
  const whole: number[] = [];
  const aroundEngine: number[] = [];
  const step = (bar: Bar) => {
    const time = timeOf(() => model.step(bar));
    if (model.barCount <= UNTIMED_BARS) return;
    whole.push(time);
    aroundEngine.push(time - inEngine);
  };
  return { model, step, whole, aroundEngine };
}

/** The two models take turns over the same bars, so that noise on the machine falls on both alike. */
async function compareSubscribed(): Promise<void> {
  const bars = await realBars();
  const runs = [1, 2, 3].map((seed) => {
    const [bare, watched] = [timedModel(seed), timedModel(seed)];
    for (const [name, params] of USUAL) watched.model.subscribe(name, params, () => {});
    for (let turn = 0; turn * BARS_PER_TURN < bars.length; turn++) {
      const stretch = bars.slice(turn * BARS_PER_TURN, (turn + 1) * BARS_PER_TURN);
      for (const { step } of turn % 2 ? [bare, watched] : [watched, bare]) stretch.forEach(step);
    }
    return {
      slowdown: median(watched.whole.map((time, bar) => time / bare.whole[bar])),
      bar: median(bare.whole),
      pipeline: median(bare.aroundEngine),
      subscriptions: median(watched.aroundEngine) - median(bare.aroundEngine),
    };
  });
  const usual = (figure: keyof (typeof runs)[number]) => median(runs.map((run) => run[figure]));
  const [bar, pipeline, subscriptions] = (['bar', 'pipeline', 'subscriptions'] as const).map((name) =>
    usual(name).toFixed(1),
  );
  console.log(
    `A bar takes ${bar} µs, ${pipeline} of them outside the engine. Ten subscriptions add ${subscriptions} µs.`,
  );
  reportRatio('Ten usual subscriptions against none, default model', usual('slowdown'), MOST_SLOWDOWN);
}

function compareHistories(): void {
  const model = new Model({ seed: 1, population: { size: 50 }, simulator: { startBar: 100, spread: 0 } });
  const random = new RandomStream(1, 'bench');
  for (let bar = 0, close = 1000; bar < LONG_RUN; bar++) {
    close *= Math.exp(0.002 * random.normal());
    model.step({ time: bar * DAY, close });
  }
  // Both sides of a ratio work out the same number of values, and take turns.
  const historyTime = (period: { bars: number } | undefined, toBar: number) =>
    cpuTime(() => {
      for (const name of SUM_LIKE) {
        for (let done = 0; done < LONG_RUN; done += toBar) model.history(name, { period }, { toBar });
      }
    });
  const medianOf = (ratio: () => number) => median([ratio(), ratio(), ratio()]);
  reportRatio(
    'Time per value of an expanding history, 100,000 bars against 10,000',
    medianOf(() => historyTime(undefined, LONG_RUN) / historyTime(undefined, LONG_RUN / 10)),
    MOST_LENGTH_EFFECT,
  );
  reportRatio(
    'Time per value of a trailing history, a window of 10,000 bars against 500',
    medianOf(() => historyTime({ bars: 10_000 }, LONG_RUN) / historyTime({ bars: 500 }, LONG_RUN)),
    MOST_LENGTH_EFFECT,
  );
}

await compareSubscribed();
compareHistories();
