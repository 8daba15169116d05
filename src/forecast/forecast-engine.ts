import type { Bar } from '../core/bar.js';
import type { Quote } from '../genome/inputs/market-tapes.js';
import type { BarRecord } from './bar-record.js';
import type { EngineView } from './engine-view.js';

/** Whatever writes forecasts into a bar record: one model's agents, or an ensemble's members. */
export interface ForecastEngine<Settings> {
  readonly record: BarRecord;
  readonly view: EngineView;
  readonly geneNames: readonly string[];
  /** Takes a valid bar that the record already holds, and the volatility forecast for the next. It does not throw. */
  step(bar: Bar, quote: Quote, volatility: number): void;
  /** The error, if any, that the last step held back so as to finish. */
  takeFailure(): unknown;
  /** Throws, if it must, before changing anything. */
  configure(settings: Settings): void;
  /** In place of that, when only the rate of interest changes. It matters to an engine whose parts have accounts. */
  changeCashRate?(cashRate: number): void;
}
