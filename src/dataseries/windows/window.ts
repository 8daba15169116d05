/** A summary of consecutive bars. It must depend only on which bars it holds, not on how it came to hold them. */
export interface Accumulator {
  /** Takes in the bar after the newest that it holds. */
  add(bar: number): void;
  /** Called only if it was made to slide. */
  dropOldest(): void;
}

export interface SavedAccumulator extends Accumulator {
  saveState(): number[][];
  loadState(state: readonly number[][]): void;
}

/** A recipe for accumulators. */
export interface Measure<Kind extends Accumulator> {
  create(slides: boolean): Kind;
  /** How many earlier bars the term of a bar reads. Default: 1. */
  readonly lookBack?: number;
  /** Measures of one name are the same. It also finds the total that outlives history, should there be one. */
  readonly key?: string;
}

/** How far back history reaches, and the totals that were kept of what has left it. */
interface WindowContext {
  readonly engine: { readonly firstBar: number };
  /** Where many windows are each read once, the accumulators that any of them has filled, by key and span. */
  readonly filled?: Map<string, Accumulator>;
  readonly retired: {
    find(key: string | undefined, from: number, to: number): { to: number; accumulator: SavedAccumulator } | undefined;
  };
}

/** Keeps an accumulator over a span of bars. Moving the span forward costs O(1) a bar; any other move rebuilds it. */
export class Window<Kind extends Accumulator> {
  private accumulator: Kind | undefined;
  private from = 0;
  private to = 0;
  private slides = false;

  constructor(
    private readonly context: WindowContext,
    private readonly measure: Measure<Kind>,
  ) {}

  /** Over the bars after `from`, up to and including `to`. Undefined if a fresh window could not work that out. */
  cover(from: number, to: number): Kind | undefined {
    const { filled } = this.context;
    if (!filled || this.measure.key === undefined) return this.moveTo(from, to);
    const name = `${this.measure.key} ${from} ${to}`;
    const accumulator =
      (filled.get(name) as Kind | undefined) ?? new Window(this.context, this.measure).moveTo(from, to);
    if (accumulator) filled.set(name, accumulator);
    return accumulator;
  }

  private moveTo(from: number, to: number): Kind | undefined {
    const { key, lookBack = 1 } = this.measure;
    const isKept = from + 1 - lookBack >= this.context.engine.firstBar;
    const retired = isKept ? undefined : this.context.retired.find(key, from, to);
    if (!isKept && !retired) return undefined;

    let { accumulator } = this;
    const startsToSlide = accumulator !== undefined && from > this.from && !this.slides;
    if (!accumulator || startsToSlide || from < this.from || to < this.to || (retired?.to ?? from) > this.to) {
      this.slides = !retired && (this.slides || startsToSlide);
      accumulator = this.measure.create(this.slides);
      if (retired) (accumulator as Accumulator as SavedAccumulator).loadState(retired.accumulator.saveState());
      this.from = from;
      this.to = retired?.to ?? from;
      this.accumulator = accumulator;
    }
    // The counters move after each step, so a user's series that throws leaves the window whole.
    for (; this.from < from; this.from++) accumulator.dropOldest();
    for (; this.to < to; this.to++) accumulator.add(this.to + 1);
    return accumulator;
  }
}

const KEPT_VARIANTS = 4;

/** The window of a measure whose terms depend on something that seldom changes, such as a setting. */
export function windowsByVariant<Variant, Kind extends Accumulator>(
  context: WindowContext,
  measureOf: (variant: Variant) => Measure<Kind>,
): (variant: Variant) => Window<Kind> {
  const windows = new Map<Variant, Window<Kind>>();
  return (variant) => {
    let window = windows.get(variant);
    if (!window) {
      if (windows.size === KEPT_VARIANTS) windows.delete(windows.keys().next().value as Variant);
      window = new Window(context, measureOf(variant));
      windows.set(variant, window);
    }
    return window;
  };
}
