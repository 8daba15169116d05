import type { EngineView } from '../forecast/engine-view.js';
import type { PortfolioRecord } from '../forecast/portfolio-record.js';
import type { TradingView } from '../simulation/trading-view.js';

/** All that series may read. */
export interface SeriesView {
  readonly engine: EngineView;
  readonly trading: TradingView;
  /** Only for a portfolio, whose `engine` then shows its benchmark as the one security. */
  readonly portfolio?: Pick<PortfolioRecord, 'securities'>;
  /** The genes' names, which lets a mistyped one be refused during warm-up, before `engine.genes` is there. */
  readonly geneNames?: readonly string[];
}
