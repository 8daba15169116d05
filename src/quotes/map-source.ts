import type { Bar } from '../core/bar.js';
import { AdaptiveMarketError } from '../core/errors.js';
import { showValue } from '../core/validate.js';
import { BufferedSource, type QuoteInput, type QuoteSource, quoteSource } from './quote-source.js';

export const TIME_IS_UP = Symbol('time is up');

/** What the promise gives, unless that takes longer. It may still be awaited afterwards. */
export async function within<Value>(promise: Promise<Value>, milliseconds: number): Promise<Value | typeof TIME_IS_UP> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const timeout = new Promise<typeof TIME_IS_UP>((resolve) => {
    timer = setTimeout(() => resolve(TIME_IS_UP), milliseconds);
  });
  try {
    return await Promise.race([promise, timeout]);
  } finally {
    clearTimeout(timer);
  }
}

/** Makes bars of bars. Each method gives those that are ready. */
export interface BarStage {
  push(bar: Bar): Bar[];
  /** The source has no bar for now. */
  rest?(): Bar[];
  end?(): Bar[];
}

/** Milliseconds without a bar after which a source is taken to be waiting for one. */
const REST_TIME = 200;

/** The source of what a stage makes of the bars. Closing it closes theirs. */
export function mapSource(input: QuoteInput, stage: BarStage): QuoteSource {
  const source = quoteSource(input);
  let reading: Promise<Bar | undefined> | undefined;
  let hasEnded = false;
  return new BufferedSource({
    async pull() {
      if (hasEnded) return undefined;
      const isResting = reading !== undefined;
      reading ??= source.read();
      const bar = await (isResting || !stage.rest ? reading : within(reading, REST_TIME));
      if (bar === TIME_IS_UP) return stage.rest?.() ?? [];
      reading = undefined;
      hasEnded = bar === undefined;
      return bar ? stage.push(bar) : (stage.end?.() ?? []);
    },
    release: () => source.close(),
  });
}

/** Refuses anything but bars in the order of their times. */
export function checkBars(bars: readonly Bar[], what = 'the bars'): readonly Bar[] {
  if (!Array.isArray(bars)) {
    throw new AdaptiveMarketError(
      'QUOTE_SOURCE_INVALID',
      `Expected a list of bars for ${what}, but got ${showValue(bars)}.`,
    );
  }
  const faulty = bars.findIndex(
    (bar) => !(Math.abs(bar?.time) < 8e15 && Number.isFinite(bar.time) && Number.isFinite(bar.close)),
  );
  if (faulty >= 0) {
    const message = `Number ${faulty + 1} of ${what} is not a bar. Give each a time in epoch milliseconds, and a close.`;
    throw new AdaptiveMarketError('QUOTE_BAR_INVALID', message);
  }
  const turn = bars.findIndex((bar, index) => bar.time < bars[index - 1]?.time);
  if (turn < 0) return bars;
  const message = `Number ${turn + 1} of ${what} is older than the one before it. Give them oldest first.`;
  throw new AdaptiveMarketError('QUOTE_TIME_BACKWARDS', message);
}
