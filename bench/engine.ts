// The engine's time and memory: against the reference evaluator, by phase, by size, and beside a floor.
// Usage: npm run bench
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { cpus } from 'node:os';
import { type Measurement, PHASES, type Trial } from './support/measure-engine.js';
import { printTable, report } from './support/report.js';

const SIZES = [2000, 20_000, 250_000];
/** By then the first agents have bred, and every row of the agents' past has been written. */
const BARS: Trial['bars'] = [400, 500];
const LONG_BARS: Trial['bars'] = [400, 3600];

async function measure(trial: Trial): Promise<Measurement> {
  const child = fork(new URL('./support/measure-engine.ts', import.meta.url), [JSON.stringify(trial)]);
  const [[measurement]] = await Promise.all([once(child, 'message'), once(child, 'exit')]);
  return measurement;
}

const times = (ratio: number) => `${ratio.toFixed(1)}×`;
const megabytes = (bytes: number) => (bytes / 1e6).toFixed(0);

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}\n`);
for (const preset of ['classic', 'consensus'] as const) {
  const runs: Measurement[] = [];
  for (const agents of SIZES) runs.push(await measure({ preset, agents, bars: BARS }));
  printTable([
    [`${preset}: agents`, 'ms a bar', '× floor', ...PHASES, 'p99 / median', 'model MB', 'peak MB'],
    ...runs.map((run, index) => [
      SIZES[index],
      run.mean.toPrecision(3),
      (run.mean / run.floor).toFixed(0),
      ...PHASES.map((phase) => `${((100 * run.phases[phase]) / run.mean).toFixed(0)}%`),
      (run.slowest / run.median).toFixed(1),
      megabytes(run.modelMemory),
      megabytes(run.peakMemory),
    ]),
  ]);
  for (const large of [1, 2]) {
    const tenfold = (figure: 'mean' | 'peakMemory') =>
      (runs[large][figure] / runs[large - 1][figure]) ** (1 / Math.log10(SIZES[large] / SIZES[large - 1]));
    const step = `From ${SIZES[large - 1]} to ${SIZES[large]} agents, per tenfold`;
    report(`${step}, time: ${times(tenfold('mean'))}`, 'at most 12×', tenfold('mean') <= 12);
    report(`${step}, peak memory: ${times(tenfold('peakMemory'))}`, 'at most 10×', tenfold('peakMemory') <= 10);
  }
  report(
    `Peak memory at ${SIZES[2]} agents: ${megabytes(runs[2].peakMemory)} MB`,
    'under 1500 MB',
    runs[2].peakMemory < 1.5e9,
  );

  const fast = await measure({ preset, agents: SIZES[0], bars: LONG_BARS });
  const reference = await measure({ preset, agents: SIZES[0], bars: LONG_BARS, isReference: true });
  if (fast.forecast !== reference.forecast) throw new Error('The two evaluators gave different forecasts.');
  const spread = Math.max(...[fast, ...runs].map(({ slowest, median }) => slowest / median));
  report(`The 99th-percentile step over the median, at worst: ${times(spread)}`, 'at most 5×', spread <= 5);
  console.log(
    `Over ${LONG_BARS[1]} bars, ${SIZES[0]} agents take ${fast.mean.toPrecision(3)} ms a bar: ${times(reference.mean / fast.mean)} as fast as with the reference evaluator, and ${times(reference.phases.rules / fast.phases.rules)} in rules alone.\n`,
  );
}
