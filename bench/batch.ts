/**
 * How much faster a batch runs on two threads than on one, starting the threads included. It needs two idle cores.
 * Usage: npm run build:quick && npx tsx bench/batch.ts [runs] [bars]
 */

import { availableParallelism } from 'node:os';
import { isDeepStrictEqual } from 'node:util';
import { runBatch } from '../dist/node.js';
import { SP500_FILE } from './support/real-bars.js';
import { report } from './support/report.js';
import { stopwatch } from './support/stopwatch.js';

const LEAST_RATIO = 1.7;
const [runs = 100, bars = 5000] = process.argv.slice(2).map(Number);

async function measure(threads: number) {
  const elapsed = stopwatch();
  const { rows, failures } = await runBatch({ files: SP500_FILE, runs, bars, settings: { seed: 1 } }, { threads });
  if (failures.length > 0) throw new Error(failures[0].message);
  const { clock: seconds, processor } = elapsed();
  console.log(`threads: ${threads}  ${seconds.toFixed(1)} s, with ${(processor / seconds).toFixed(2)} cores busy`);
  return { rows, seconds };
}

console.log(`${runs} default models, ${bars} bars each, on ${availableParallelism()} cores`);
const one = await measure(1);
const two = await measure(2);
if (!isDeepStrictEqual(one.rows, two.rows)) throw new Error('One thread and two gave different rows.');
const ratio = one.seconds / two.seconds;
report(`Two threads against one: ${ratio.toFixed(2)}×`, `at least ${LEAST_RATIO}×`, ratio >= LEAST_RATIO);
