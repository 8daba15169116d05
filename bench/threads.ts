// Two threads against one, for one large model. It needs two idle cores.
// Usage: npm run build:quick && npx tsx bench/threads.ts [agents] [threads]
import { Model } from '../dist/index.js';
import { useThreads } from '../dist/node.js';
import { realBars } from './support/real-bars.js';
import { report } from './support/report.js';

const UNTIMED_BARS = 400;
const BARS_PER_TURN = 20;
const [agents = 100_000, threads = 2] = process.argv.slice(2).map(Number);

const bars = await realBars(UNTIMED_BARS + 600);
const sides = [1, threads].map((count) => {
  const model = new Model({ seed: 1, population: { size: agents } });
  useThreads(model, count);
  return { model, spent: 0 };
});
// They take turns, so that noise on the machine falls on both alike.
for (let first = 0; first < bars.length; first += BARS_PER_TURN) {
  for (const side of sides) {
    const start = performance.now();
    for (const bar of bars.slice(first, first + BARS_PER_TURN)) side.model.step(bar);
    if (first >= UNTIMED_BARS) side.spent += performance.now() - start;
  }
}
const [one, several] = sides;
if (Buffer.compare(one.model.snapshot(), several.model.snapshot()) !== 0) throw new Error('The results differ.');
const speedUp = one.spent / several.spent;
report(
  `${threads} threads against one, ${agents} agents: ${speedUp.toFixed(2)}×, with identical snapshots`,
  'at least 1.4×',
  speedUp >= 1.4,
);
