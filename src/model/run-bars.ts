import * as z from 'zod/mini';
import type { Bar } from '../core/bar.js';
import { optional } from '../core/schema.js';
import { validate } from '../core/validate.js';
import { iterateQuotes, type QuoteInput } from '../quotes/quote-source.js';
import type { RunGuard } from './run-guard.js';

/** How far a run has come. */
export interface RunProgress {
  /** The bars that this run has taken. */
  done: number;
  /** The bars that it was given, if they came as an array. */
  total: number | undefined;
}

/** Options of a run. */
export interface RunOptions {
  /** Stops the run between two bars. The run then rejects with the signal's reason, and the model stays usable. */
  signal?: AbortSignal;
  /** Called many times a second while bars flow, and once after the last. */
  onProgress?: (progress: RunProgress) => void;
}

const runOptions = z.strictObject({
  signal: optional(z.custom<AbortSignal>((value) => value instanceof AbortSignal, 'expected an AbortSignal')),
  onProgress: optional(
    z.custom<RunOptions['onProgress']>((value) => typeof value === 'function', 'expected a function'),
  ),
});

/** The clock decides only when the event loop gets a turn, never a result. */
const MILLISECONDS_PER_TURN = 16;

function nextTurn(): Promise<void> {
  return new Promise((resolve) => (typeof setImmediate === 'function' ? setImmediate(resolve) : setTimeout(resolve)));
}

/** An item is a bar, or a portfolio's bars of one time. */
export async function runBars<Item = Bar>(
  guard: RunGuard,
  step: (bar: Item) => unknown,
  input: Iterable<Item> | QuoteInput,
  options: RunOptions = {},
): Promise<void> {
  guard.admit('run');
  const { signal, onProgress } = validate(runOptions, options, { code: 'USAGE_INVALID_OPTION', noun: 'run option' });
  const bars = iterateQuotes(input as QuoteInput, signal) as Iterable<Item> | AsyncIterable<Item>;
  const total = Array.isArray(input) ? input.length : undefined;
  const run = { signal };
  let done = 0;
  let turnEnds = performance.now() + MILLISECONDS_PER_TURN;
  const take = (bar: Item) => {
    guard.allow(step, bar);
    done++;
    return performance.now() >= turnEnds;
  };
  const giveWay = async () => {
    onProgress?.({ done, total });
    await nextTurn();
    turnEnds = performance.now() + MILLISECONDS_PER_TURN;
  };

  const takeAsTheyCome = async (source: AsyncIterable<Item>) => {
    let isWaiting = false;
    let willLook = false;
    // A source that has given nothing by the event loop's next turn is a live one, and may be silent for days.
    const wait = () => {
      isWaiting = true;
      if (willLook) return;
      willLook = true;
      void nextTurn().then(() => {
        willLook = false;
        if (isWaiting) guard.release(run);
      });
    };
    wait();
    for await (const bar of source) {
      isWaiting = false;
      while (guard.isBusyFor(run)) await nextTurn();
      guard.claim(run);
      if (take(bar)) await giveWay();
      wait();
    }
    signal?.throwIfAborted();
  };

  signal?.throwIfAborted();
  guard.claim(run);
  try {
    if (Symbol.asyncIterator in bars) await takeAsTheyCome(bars);
    else {
      // Checked after a bar and not before, so that no bar is drawn from an iterator and then dropped.
      for (const bar of bars) {
        if (take(bar)) await giveWay();
        signal?.throwIfAborted();
      }
    }
  } finally {
    guard.release(run);
  }
  onProgress?.({ done, total });
}
