// Several threads against one: for one large model, an ensemble and a portfolio. It needs as many idle cores.
// Usage: npm run build:quick && npx tsx bench/threads.ts [threads] [model] [ensemble] [portfolio]
import { Ensemble, Model, Portfolio } from '../dist/index.js';
import { useThreads } from '../dist/node.js';
import { noisePanel } from './support/noise-panel.js';
import { realBars } from './support/real-bars.js';
import { report } from './support/report.js';

const asked = process.argv.slice(2);
const threads = /^\d+$/.test(asked[0]) ? Number(asked.shift()) : 2;
const isAsked = (part: string) => asked.length === 0 || asked.includes(part);

/** The sides take turns, so that noise on the machine falls on both alike. */
function compare<Item>(
  name: string,
  create: () => (Model | Ensemble | Portfolio) & { step(item: Item): unknown },
  bars: Item[],
  [untimed, turn]: number[],
  least: number,
) {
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

if (isAsked('model')) {
  const create = () => new Model({ seed: 1, population: { size: 100_000 } });
  compare('A model of 100,000 agents', create, await realBars(1000), [400, 20], 1.4);
}
for (const preset of isAsked('ensemble') ? (['classic', 'consensus', 'trader'] as const) : []) {
  const create = () => new Ensemble({ seed: 1, preset, runs: 8 });
  compare(`An ensemble of 8, ${preset}`, create, await realBars(5000), [2500, 250], 1.7);
}
// Timed once the track record is nearly as long as it gets.
for (const [securities, untimed, timed] of isAsked('portfolio')
  ? [
      [60, 2000, 1000],
      [500, 1000, 250],
    ]
  : []) {
  const steps = noisePanel(securities, untimed + timed, 1);
  const create = () => new Portfolio(Object.keys(steps[0]), { seed: 1 });
  compare(`A portfolio of ${securities} securities`, create, steps, [untimed, 25], 1.3);
}
