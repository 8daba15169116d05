import * as z from 'zod/mini';
import { damaged } from '../core/errors.js';
import { scale } from '../core/rescaling.js';
import { anyNumber, count } from '../core/state-schema.js';
import { type Origin, originBar } from './period.js';
import type { SeriesView } from './series-view.js';
import type { Measure, SavedAccumulator } from './windows/window.js';

export const retiredTotalsState = z.strictObject({
  firstMarketPrice: anyNumber,
  totals: z.array(z.strictObject({ key: z.string(), from: count, to: count, sums: z.array(z.array(anyNumber)) })),
});

export function rescaleRetiredTotals(state: z.infer<typeof retiredTotalsState>, price: number): void {
  state.firstMarketPrice *= price;
  // The highest and the lowest level.
  for (const { key, sums } of state.totals)
    if (key === 'security drawdown') for (const level of sums.slice(0, 2)) scale(level, price);
}

export interface LastingMeasure {
  readonly origin: Origin;
  readonly measure: Measure<SavedAccumulator>;
}

interface Total {
  readonly key: string;
  readonly from: number;
  to: number;
  readonly accumulator: SavedAccumulator;
}

/**
 * Sums over the bars that have left history, for the few measures behind the headline figures. With them, accuracy,
 * drawdown and the like since the start keep their value on a run of any length. It does nothing until history is full.
 */
export class RetiredTotals {
  firstMarketPrice = Number.NaN;
  private totals: Total[] = [];
  private lasting: readonly LastingMeasure[] | undefined;

  constructor(
    private readonly view: SeriesView,
    private readonly listMeasures: () => readonly LastingMeasure[],
  ) {}

  /** The total that starts at `from`, if the bars still kept can bring it up to `to`. */
  find(key: string | undefined, from: number, to: number): Readonly<Total> | undefined {
    const total = this.totals.find((candidate) => candidate.key === key && candidate.from === from);
    return total && total.to <= to && total.to >= this.view.engine.firstBar ? total : undefined;
  }

  /** Takes in the last term that needs the oldest bar, which the next bar will overwrite. */
  afterBar(): void {
    const { lastBar, capacity } = this.view.engine;
    if (lastBar < capacity) return;
    const { firstBar, start, columns } = this.view.engine;
    if (lastBar === firstBar) return;
    if (firstBar === start?.bar) this.firstMarketPrice = columns.marketPrice.at(firstBar);
    if (firstBar === start?.bar || firstBar === this.view.trading.simulator.start?.bar) this.begin(firstBar);
    for (const total of this.totals) if (total.to === firstBar) total.accumulator.add(++total.to);
  }

  saveState(): z.infer<typeof retiredTotalsState> {
    const totals = this.totals.map(({ key, from, to, accumulator }) => ({
      key,
      from,
      to,
      sums: accumulator.saveState(),
    }));
    return { firstMarketPrice: this.firstMarketPrice, totals };
  }

  loadState({ firstMarketPrice, totals }: z.infer<typeof retiredTotalsState>): void {
    this.totals = totals.map(({ key, from, to, sums }) => {
      const accumulator = this.measures.find(({ measure }) => measure.key === key)?.measure.create(false);
      if (accumulator?.saveState().length !== sums.length) throw damaged('its series totals are not valid');
      accumulator.loadState(sums);
      return { key, from, to, accumulator };
    });
    this.firstMarketPrice = firstMarketPrice;
  }

  private get measures(): readonly LastingMeasure[] {
    this.lasting ??= this.listMeasures();
    return this.lasting;
  }

  private begin(bar: number): void {
    for (const { origin, measure } of this.measures) {
      const { key = '' } = measure;
      if (originBar(this.view, origin) !== bar || this.find(key, bar, Infinity)) continue;
      this.totals.push({ key, from: bar, to: bar, accumulator: measure.create(false) });
    }
  }
}
