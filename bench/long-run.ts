// Whether the default model slows down or grows over a very long run.
// Usage: npx tsx bench/long-run.ts [bars] [preset]

import { RandomStream } from '../src/core/random-stream.js';
import { Model, type Settings } from '../src/index.js';
import { collectGarbage } from './support/memory.js';
import { printTable, report } from './support/report.js';
import { stopwatch } from './support/stopwatch.js';

const [count = '500000', preset = 'classic'] = process.argv.slice(2);
const HOUR = 3_600_000;
/** Pulls the price back to where it began, slowly enough to leave nothing to forecast. */
const ANCHORING = 1e-4;

const model = new Model({ seed: 1, preset: preset as Settings['preset'] });
const random = new RandomStream(1, 'long run');
let level = 0;
const tenths = Array.from({ length: 10 }, () => {
  const elapsed = stopwatch();
  for (let bar = 0; bar < Number(count) / 10; bar++) {
    level += 0.003 * random.normal() - ANCHORING * level;
    model.step({ time: model.barCount * HOUR, close: Math.round(100_000 * Math.exp(level)) / 100 });
  }
  const { processor } = elapsed();
  collectGarbage();
  return {
    speed: Number(count) / 10 / processor,
    memory: process.memoryUsage.rss() / 1e6,
    nodes: model.value('population.averageGenomeSize') ?? 0,
  };
});
printTable([
  ['Tenth', 'Bars a second', 'Resident MB', 'Nodes in a rule'],
  ...tenths.map(({ speed, memory, nodes }, index) => [
    index + 1,
    speed.toFixed(0),
    memory.toFixed(0),
    nodes.toFixed(0),
  ]),
]);
const slowdown = tenths[9].speed / tenths[0].speed;
const growth = tenths[9].memory / tenths[1].memory;
report(`Speed of the last tenth over the first: ${slowdown.toFixed(2)}×`, 'at least 0.5×', slowdown >= 0.5);
report(`Memory at the end over that after two tenths: ${growth.toFixed(2)}×`, 'at most 1.1×', growth <= 1.1);
