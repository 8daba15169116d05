import { once } from 'node:events';
import type { Forecaster } from '../../model/forecaster.js';
import { builtFile, startThread } from '../../node/built-file.js';
import type { Verdict, VerdictOptions } from '../../verdict/verdict.js';
import { toPortable } from './portable-view.js';

/** On fewer bars, a verdict takes about as long as a thread takes to start. */
const LEAST_BARS = 5000;

async function onThread(model: Forecaster, options: VerdictOptions, signal: AbortSignal): Promise<Verdict> {
  const workerData = { view: toPortable(model.verdictView), options };
  const thread = startThread(builtFile('verdict-thread.js') ?? '', { workerData, execArgv: [] });
  try {
    return (await once(thread, 'message', { signal }))[0];
  } finally {
    void thread.on('error', () => {}).terminate();
  }
}

/** The model's verdict as of now. A long one is worked out on a thread where there can be one, and holds nothing up. */
export function verdictAside(
  model: Forecaster,
  options: VerdictOptions,
  signal: AbortSignal,
): Verdict | Promise<Verdict> {
  if (model.barCount - model.firstBar < LEAST_BARS) return model.verdict(options);
  return onThread(model, options, signal).catch(() => {
    signal.throwIfAborted();
    return model.verdict(options);
  });
}
