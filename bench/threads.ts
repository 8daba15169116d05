// Several threads against one: for one large model, and for an ensemble. It needs as many idle cores.
// Usage: npm run build:quick && npx tsx bench/threads.ts [threads]
import { Ensemble, Model } from '../dist/index.js';
import { useThreads } from '../dist/node.js';
import { realBars } from './support/real-bars.js';
import { report } from './support/report.js';

const threads = Number(process.argv[2] ?? 2);

/** The sides take turns, so that noise on the machine falls on both alike. */
async function compare(name: string, create: () => Model | Ensemble, [untimed, timed, turn]: number[], least: number) {
  const bars = await realBars(untimed + timed);
  const sides = [1, threads].map((count) => {
    const model = create();
    return { model, stop: useThreads(model, count), spent: 0 };
  });
  for (let first = 0; first < bars.length; first += turn) {
    for (const side of sides) {
      const start = performance.now();
      for (const bar of bars.slice(first, first + turn)) side.model.step(bar);
      if (first >= untimed) side.spent += performance.now() - start;
    }
  }
  const [one, several] = sides;
  if (Buffer.compare(one.model.snapshot(), several.model.snapshot()) !== 0) throw new Error('The results differ.');
  several.stop();
  const speedUp = one.spent / several.spent;
  report(`${name}, ${threads} threads against one: ${speedUp.toFixed(2)}×`, `at least ${least}×`, speedUp >= least);
}

await compare(
  'A model of 100,000 agents',
  () => new Model({ seed: 1, population: { size: 100_000 } }),
  [400, 600, 20],
  1.4,
);
for (const preset of ['classic', 'consensus', 'trader'] as const)
  await compare(
    `An ensemble of 8, ${preset}`,
    () => new Ensemble({ seed: 1, preset, runs: 8 }),
    [2500, 2500, 250],
    1.7,
  );
