import type { Column } from '../../core/history.js';
import type { SeriesView } from '../../dataseries/series-view.js';
import { ENGINE_COLUMNS, type EngineColumns } from '../../forecast/engine-view.js';
import type { PortfolioRecord } from '../../forecast/portfolio-record.js';
import type { TradingView } from '../../simulation/trading-view.js';

const EMPTY: Column = { at: () => Number.NaN };

/** A portfolio as the series of an account read it: its benchmark stands where a model's security does. */
export function portfolioSeriesView(record: PortfolioRecord, trading: TradingView, seed: number): SeriesView {
  const { history, columns } = record;
  const empty = Object.fromEntries(ENGINE_COLUMNS.map((name) => [name, EMPTY])) as EngineColumns;
  const engine: SeriesView['engine'] = {
    seed,
    capacity: history.capacity,
    get lastBar() {
      return history.lastBar;
    },
    get firstBar() {
      return history.firstBar;
    },
    get start() {
      return trading.simulator.start;
    },
    columns: { ...empty, ...columns },
    custom: [],
    population: undefined,
    orderBook: undefined,
    genes: undefined,
  };
  return { engine, trading, portfolio: record };
}
