import type { EngineView } from '../forecast/engine-view.js';
import type { TradingView } from '../simulation/trading-view.js';

/** All that series may read. */
export interface SeriesView {
  readonly engine: EngineView;
  readonly trading: TradingView;
  /** The genes' names, which lets a mistyped one be refused during warm-up, before `engine.genes` is there. */
  readonly geneNames?: readonly string[];
}
