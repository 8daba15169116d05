import { type Bar, wallClock } from '../core/bar.js';
import type { History, WritableColumn } from '../core/history.js';
import { type Rescaling, scale } from '../core/rescaling.js';
import { QUOTE_FIELDS, type Quote } from '../genome/inputs/market-tapes.js';
import type { BarContext } from './check-bar.js';
import { ENGINE_COLUMNS } from './engine-view.js';
import type { RiskForecaster } from './risk/risk-forecaster.js';

export function completeQuote({ close, open = close, high, low, volume = 0, bid = 0, ask = 0 }: Bar): Quote {
  return { open, high: high ?? Math.max(open, close), low: low ?? Math.min(open, close), close, volume, bid, ask };
}

const PRICE_COLUMNS = [
  ...['open', 'high', 'low', 'close', 'bid', 'ask', 'marketPrice', 'marketBid', 'marketAsk'],
  ...['bestAgentsPrice', 'consensusPrice', 'forecast', 'intervalLow', 'intervalHigh'],
];

export function rescaleBarColumns(
  columns: Record<string, Float64Array>,
  { price, volume, custom = [] }: Rescaling,
): void {
  for (const name of PRICE_COLUMNS) scale(columns[name], price);
  scale(columns.volume, volume);
  scale(columns.marketVolume, 1 / price);
  for (const [index, factor] of custom.entries()) scale(columns[`custom${index}`], factor);
}

/** The bars that a model has taken, and the engine's results for each, as columns of its history. */
export class BarRecord {
  readonly columns: Record<(typeof ENGINE_COLUMNS)[number], WritableColumn>;
  readonly custom: WritableColumn[] = [];
  /** Empty until a bar has named its custom inputs. */
  readonly customNames: string[] = [];

  constructor(readonly history: History) {
    this.columns = history.columnsOf(ENGINE_COLUMNS);
  }

  nextBarContext(skipNonPositive: boolean): BarContext {
    const { lastBar } = this.history;
    return {
      number: lastBar + 1,
      previousTime: this.columns.time.at(lastBar),
      customInputs: this.custom.length,
      customNames: this.customNames,
      skipNonPositive,
    };
  }

  /** Starts a new bar in history. */
  append(bar: Bar, quote: Quote): void {
    const { columns, custom, history } = this;
    history.advance();
    columns.time.set(bar.time);
    columns.utcOffset.set(bar.utcOffset ?? 0);
    columns.open.set(quote.open);
    columns.high.set(quote.high);
    columns.low.set(quote.low);
    columns.close.set(quote.close);
    columns.volume.set(quote.volume);
    if (quote.bid > 0) columns.bid.set(quote.bid);
    if (quote.ask > 0) columns.ask.set(quote.ask);
    this.expectCustomInputs(bar.custom?.length ?? 0);
    if (this.customNames.length === 0 && bar.custom) this.customNames.push(...(bar.customNames ?? []));
    for (let index = 0; index < custom.length; index++)
      custom[index].set(bar.custom?.[index] ?? custom[index].at(history.lastBar - 1));
  }

  /** Adds the risk to the newest bar's forecast, if it has one. */
  recordRisk(risk: RiskForecaster): void {
    const { columns } = this;
    const expectedReturn = columns.expectedReturn.at(this.history.lastBar);
    if (Number.isNaN(expectedReturn)) return;
    // Only a vote's expected return is calibrated. An auction's price may have strayed far.
    const isVoted = columns.forecast.at(this.history.lastBar) === columns.consensusPrice.at(this.history.lastBar);
    risk.expect(isVoted ? expectedReturn : 0);
    columns.volatility.set(risk.volatility);
    columns.intervalLow.set(risk.low);
    columns.intervalHigh.set(risk.high);
  }

  /** Goes through the bars that history holds, oldest first. */
  replay(take: (wallTime: number, quote: Quote) => void): void {
    const { columns, history } = this;
    for (let bar = history.firstBar; bar <= history.lastBar; bar++) {
      const quote = Object.fromEntries(QUOTE_FIELDS.map((field) => [field, columns[field].at(bar) || 0])) as Quote;
      take(wallClock({ time: columns.time.at(bar), utcOffset: columns.utcOffset.at(bar) }), quote);
    }
  }

  expectCustomInputs(count: number): void {
    while (this.custom.length < count) this.custom.push(this.history.column(`custom${this.custom.length}`));
  }
}
