// Runs the plan on standard input with the built package. See tests/node/threads.
import { text } from 'node:stream/consumers';
import { setEnvironmentData } from 'node:worker_threads';
import { defineGene, Model, Portfolio } from '../../dist/index.js';
import { useThreads } from '../../dist/node.js';

const { bars, settings, threads, from = 0, ownGene, death, securities } = JSON.parse(await text(process.stdin));
const tasks = new Int32Array(new SharedArrayBuffer(4));
setEnvironmentData('watch', { tasks, death });

// On a small model the calling thread would finish every task before a worker woke.
const { compareExchange } = Atomics;
const pause = new Int32Array(new SharedArrayBuffer(4));
Atomics.compareExchange = (...args) => {
  Atomics.wait(pause, 0, 0, Atomics.load(tasks, 0) === 0 ? 40 : 0.1);
  return compareExchange(...args);
};

const genes = ownGene
  ? [defineGene({ name: 'IsFlush', returns: 'Bool', perAgent: true, evaluate: ({ agent }) => agent.position > 0.1 })]
  : [];
const symbols = Array.from({ length: securities ?? 0 }, (_, index) => `S${index}`);
const [single, spread] = [0, 1].map(() =>
  securities ? new Portfolio(symbols, settings, { genes }) : new Model(settings, { genes }),
);

/** Each security has the bars in an order of its own, and now and then none. The last joins anew at bar 100. */
function stepOf(model, index) {
  if (index === 100) {
    model.remove(symbols.at(-1));
    model.add(symbols.at(-1));
  }
  const barOf = (place) => ({
    ...bars[(index * (place + 1)) % bars.length],
    time: bars[index].time,
    custom: undefined,
  });
  return Object.fromEntries(symbols.map((symbol, place) => [symbol, (index + place) % 11 ? barOf(place) : undefined]));
}

const errors = [];
for (const [index, bar] of bars.entries()) {
  if (index === from) useThreads(spread, threads);
  for (const model of [single, spread]) {
    if (index === 310) model.configure({ population: { positionStep: 0.3 } });
    try {
      model.step(securities ? stepOf(model, index) : bar);
    } catch (error) {
      errors.push(error.code);
    }
  }
}
const isSame = Buffer.compare(single.snapshot(), spread.snapshot()) === 0;
console.log(JSON.stringify({ isSame, errors, workerTasks: tasks[0] }));
