/**
 * How much faster a batch runs on two threads than on one, starting the threads included. It needs two idle cores.
 * Usage: npm run build:quick && npx tsx bench/batch.ts [runs] [bars]
 */
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { runBatch } from '../dist/node.js';

const LEAST_RATIO = 1.7;
const [runs = 16, bars = 3000] = process.argv.slice(2).map(Number);
const files = fileURLToPath(new URL('../node_modules/vega-datasets/data/sp500-2000.csv', import.meta.url));

async function measure(threads: number) {
  const [start, startCpu] = [performance.now(), process.cpuUsage()];
  const { rows, failures } = await runBatch({ files, runs, bars, settings: { seed: 1 } }, { threads });
  if (failures.length > 0) throw new Error(failures[0].message);
  const seconds = (performance.now() - start) / 1000;
  const { user, system } = process.cpuUsage(startCpu);
  console.log(
    `threads: ${threads}  ${seconds.toFixed(1)} s, with ${((user + system) / 1e6 / seconds).toFixed(2)} cores busy`,
  );
  return { rows, seconds };
}

console.log(`${runs} default models, ${bars} bars each, on ${availableParallelism()} cores`);
const one = await measure(1);
const two = await measure(2);
if (!isDeepStrictEqual(one.rows, two.rows)) throw new Error('One thread and two gave different rows.');
const ratio = one.seconds / two.seconds;
console.log(`two threads against one: ${ratio.toFixed(2)}× (target: at least ${LEAST_RATIO}×)`);
if (ratio < LEAST_RATIO) process.exitCode = 1;
