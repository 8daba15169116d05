// Runs the plan on standard input with the built package. See tests/node/threads.
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { setEnvironmentData } from 'node:worker_threads';
import { Ensemble } from '../../dist/index.js';
import { useThreads } from '../../dist/node.js';

const { bars, settings, threads, death, watchesHelp } = JSON.parse(await text(process.stdin));
const tasks = new Int32Array(new SharedArrayBuffer(4));
setEnvironmentData('watch', watchesHelp ? { tasks, death, onlyAt: 0 } : { tasks, death, finish: 'notify' });

// The calling thread's board of sums is the first in its buffer. It would finish small ones before a worker looked.
const { compareExchange } = Atomics;
const pause = new Int32Array(new SharedArrayBuffer(4));
Atomics.compareExchange = (...args) => {
  if (watchesHelp && args[0].byteOffset === 0 && Atomics.load(tasks, 0) < 50) Atomics.wait(pause, 0, 0, 2);
  return compareExchange(...args);
};

const sides = [0, 1].map(() => ({ ensemble: new Ensemble(settings), seen: [] }));
const stop = useThreads(sides[1].ensemble, threads);
while (!sides[1].ensemble.cycle.engine.headStart.hosts.every(({ line }) => line.isReady)) await setTimeout(10);

const errors = [];
for (const { ensemble, seen } of sides) {
  const { members } = ensemble;
  const see = (value) => seen.push(ArrayBuffer.isView(value) ? Buffer.from(value).toString('base64') : value);
  // From the first member's listener, the last has not yet taken the bar.
  members[0].subscribe('forecast.price', () => members[0].barCount === 90 && see(members.at(-1).agent(3)));
  for (const [index, bar] of bars.entries()) {
    if (index === 60) see(ensemble.snapshot());
    if (index === 120) see(members.at(-2).value('population.averageGenomeSize'));
    if (index === 150) ensemble.configure({ population: { positionStep: 0.3 } });
    try {
      ensemble.step(bar);
    } catch (error) {
      errors.push(error.code);
    }
    see(ensemble.latest);
  }
  see(ensemble.snapshot());
}
stop();
const [single, spread] = sides.map(({ ensemble, seen }) => JSON.stringify([seen, [...ensemble.snapshot()]]));
console.log(JSON.stringify({ isSame: single === spread, errors, workerTasks: tasks[0] }));
