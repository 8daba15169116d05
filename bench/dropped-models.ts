// Whether models that a program has dropped give their memory back, with no forced collection.
// Usage: npx tsx bench/dropped-models.ts [models] [agents]

import { DAY } from '../src/core/bar.js';
import { RandomStream } from '../src/core/random-stream.js';
import { Model } from '../src/index.js';
import { reportRatio } from './support/report.js';

const [models = 30, agents = 20_000] = process.argv.slice(2).map(Number);
const random = new RandomStream(1, 'dropped models');
const bars = Array.from({ length: 110 }, (_, day) => ({ time: day * DAY, close: 100 + random.normal() }));

const resident: number[] = [];
for (let seed = 1; seed <= models; seed++) {
  await new Model({ seed, population: { size: agents } }).run(bars);
  resident.push(process.memoryUsage.rss() / 1e6);
}
const peak = Math.max(...resident);
console.log(`Resident MB: ${resident[0].toFixed(0)} after one model, and at most ${peak.toFixed(0)} over ${models}.`);
reportRatio('Peak memory over that after one model', peak / resident[0], 2);
