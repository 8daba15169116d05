import * as z from 'zod/mini';
import type { Bar } from '../core/bar.js';
import { optional } from '../core/schema.js';
import { validate } from '../core/validate.js';
import { iterateQuotes, type QuoteInput } from '../quotes/quote-source.js';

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
  step: (bar: Item) => unknown,
  input: Iterable<Item> | QuoteInput,
  options: RunOptions = {},
): Promise<void> {
  const { signal, onProgress } = validate(runOptions, options, { code: 'USAGE_INVALID_OPTION', noun: 'run option' });
  const bars = iterateQuotes(input as QuoteInput, signal) as Iterable<Item> | AsyncIterable<Item>;
  const total = Array.isArray(input) ? input.length : undefined;
  let done = 0;
  let turnEnds = performance.now() + MILLISECONDS_PER_TURN;
  const take = (bar: Item) => {
    step(bar);
    done++;
    return performance.now() >= turnEnds;
  };
  const giveWay = async () => {
    onProgress?.({ done, total });
    await nextTurn();
    turnEnds = performance.now() + MILLISECONDS_PER_TURN;
  };

  signal?.throwIfAborted();
  if (Symbol.asyncIterator in bars) {
    for await (const bar of bars) if (take(bar)) await giveWay();
    signal?.throwIfAborted();
  } else {
    // Checked after a bar and not before, so that no bar is drawn from an iterator and then dropped.
    for (const bar of bars) {
      if (take(bar)) await giveWay();
      signal?.throwIfAborted();
    }
  }
  onProgress?.({ done, total });
}
