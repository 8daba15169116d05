// The engine's time and memory, by preset, by size and by phase.
// Usage: npm run bench
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { cpus } from 'node:os';
import { type Measurement, PHASES, type Trial } from './support/measure-engine.js';
import { printTable } from './support/report.js';

/** By then the first agents have bred, and every row of the agents' past has been written. */
const UNTIMED = 400;
const [MIDDLE, LARGE] = [20_000, 250_000];
const TRIALS: Trial[] = [
  { preset: 'classic', agents: 2000, bars: [UNTIMED, 3600] },
  { preset: 'classic', agents: MIDDLE, bars: [UNTIMED, 200] },
  { preset: 'classic', agents: LARGE, bars: [UNTIMED, 200] },
  { preset: 'consensus', agents: 2000, bars: [UNTIMED, 3600] },
  { preset: 'consensus', agents: MIDDLE, bars: [UNTIMED, 200] },
  { preset: 'consensus', agents: LARGE, bars: [UNTIMED, 200] },
  { preset: 'trader', agents: 256, bars: [UNTIMED, 3600] },
];

async function measure(trial: Trial): Promise<Trial & Measurement> {
  const child = fork(new URL('./support/measure-engine.ts', import.meta.url), [JSON.stringify(trial)]);
  const [[measurement]] = await Promise.all([once(child, 'message'), once(child, 'exit')]);
  return { ...trial, ...measurement };
}

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}\n`);
const runs = [];
for (const trial of TRIALS) runs.push(await measure(trial));
printTable([
  ['Preset', 'Agents', 'ms a bar', 'ns an agent', ...PHASES, 'p99 / median', 'Peak MB'],
  ...runs.map(({ preset, agents, mean, phases, slowest, median, peakMemory }) => [
    `\`${preset}\``,
    agents.toLocaleString('en'),
    mean.toPrecision(2),
    ((1e6 * mean) / agents).toFixed(0),
    ...PHASES.map((phase) => (phases[phase] > 0 ? `${((100 * phases[phase]) / mean).toFixed(0)}%` : '')),
    (slowest / median).toFixed(1),
    (peakMemory / 1e6).toFixed(0),
  ]),
]);
