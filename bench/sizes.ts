// What an agent costs in a large population, against one in a population of middling size.
// Usage: npm run build:quick && npx tsx bench/sizes.ts
import { Model } from '../dist/index.js';
import { realBars } from './support/real-bars.js';
import { reportRatio } from './support/report.js';

const [MIDDLE, LARGE] = [20_000, 250_000];
/** By then the first agents have bred, and every row of the agents' past has been written. */
const UNTIMED = 400;
const TIMED = 200;
const TURNS = 10;

const bars = await realBars(UNTIMED + TIMED);

function millisecondsFor(model: Model, count: number): number {
  const start = performance.now();
  for (const bar of bars.slice(model.barCount, model.barCount + count)) model.step(bar);
  return performance.now() - start;
}

for (const preset of ['classic', 'consensus'] as const) {
  const started = (size: number) => {
    const model = new Model({ preset, seed: 1, population: { size } });
    millisecondsFor(model, UNTIMED);
    return model;
  };
  const large = started(LARGE);
  // The sizes take turns, so that noise on the machine falls on both alike. In a turn the large model takes some of the
  // timed bars, and a new model of middling size takes them all.
  let [inMiddle, inLarge] = [0, 0];
  for (let turn = 0; turn < TURNS; turn++) {
    inMiddle += millisecondsFor(started(MIDDLE), TIMED) / (TURNS * TIMED * MIDDLE);
    inLarge += millisecondsFor(large, TIMED / TURNS) / (TIMED * LARGE);
  }
  const nanoseconds = (milliseconds: number) => `${(1e6 * milliseconds).toFixed(0)} ns`;
  reportRatio(
    `${preset}: an agent among ${LARGE}, ${nanoseconds(inLarge)} beside ${nanoseconds(inMiddle)} among ${MIDDLE}`,
    inLarge / inMiddle,
    1.2,
  );
}
