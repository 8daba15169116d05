import type { Bar } from '../core/bar.js';
import { BufferedSource, type QuoteInput, type QuoteSource, quoteSource } from './quote-source.js';
import { TIME_IS_UP, within } from './within.js';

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
