import { Worker } from 'node:worker_threads';

/** For how many milliseconds the main thread may try to end by itself. */
const GRACE = 1000;

/**
 * A thread gets no signals, but `breakOnSigint` stops its script at one. While no such script runs, a signal ends the
 * process, so several run, one inside the other, and each signal uses one up.
 */
const SCRIPT = `
const { runInThisContext } = require('node:vm');
const { parentPort, workerData: { echoTime, grace } } = require('node:worker_threads');
const wait = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
const LEVELS = 8;
let firstTime;
globalThis.watch = (level) => {
  if (level > 0) {
    try {
      runInThisContext('watch(' + (level - 1) + ')', { breakOnSigint: true });
    } catch {}
    const isFirst = firstTime === undefined;
    firstTime ??= performance.now();
    if (isFirst) parentPort.postMessage('first');
    else if (level === LEVELS || performance.now() - firstTime > echoTime) {
      parentPort.postMessage('again');
      wait(grace);
      process.kill(process.pid, 'SIGKILL');
    }
  }
  wait();
};
watch(LEVELS);
`;

interface Listeners {
  onFirst(): void;
  onAgain(): void;
}

/**
 * Takes Ctrl-C over from the main thread, which hears of no signal while it is busy, as in a plug-in's endless loop. If
 * a second one finds it so, the process is killed. Start it after any `process.on('SIGINT')`, which would take it back.
 * Where no thread can start, those listeners stay in charge.
 */
export function startInterruptWatchdog(echoTime: number, { onFirst, onAgain }: Listeners): void {
  try {
    const workerData = { echoTime, grace: GRACE };
    new Worker(SCRIPT, { eval: true, execArgv: [], workerData, resourceLimits: { codeRangeSizeMb: 16 } })
      .on('message', (message) => (message === 'first' ? onFirst() : onAgain()))
      .on('error', () => {})
      .unref();
  } catch {
    // Node's permission model may forbid threads.
  }
}
