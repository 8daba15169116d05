// The entry of the thread that works out one verdict.
import { parentPort, workerData } from 'node:worker_threads';
import { computeVerdict } from '../../verdict/compute-verdict.js';
import { fromPortable } from './portable-view.js';

parentPort?.postMessage(computeVerdict(fromPortable(workerData.view), workerData.options));
