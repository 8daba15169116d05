import { SUMMARY_FIELDS } from '../../dataseries/distribution.js';
import type { SeriesInfo } from '../../dataseries/series-access.js';
import { rescaleSimulator } from '../../simulation/simulator.js';
import { AT_MARKET } from '../../virtual-market/order-list.js';
import type { EnsembleDocument, ModelDocument } from './document.js';

/** A change of the units in which a security is quoted. Wealth stays as it is, so holdings change the other way. */
export interface Rescaling {
  price: number;
  /** Of the real volumes. */
  volume: number;
  /** Of each custom input. */
  custom: readonly number[];
  /** The tick from now on, if it changes. */
  tickSize?: number | undefined;
}

const PRICE_COLUMNS = [
  ...['open', 'high', 'low', 'close', 'bid', 'ask', 'marketPrice', 'marketBid', 'marketAsk'],
  ...['bestAgentsPrice', 'consensusPrice', 'forecast', 'intervalLow', 'intervalHigh'],
];

function scale(values: Float64Array | number[] | undefined, factor: number): void {
  for (let index = 0; values && index < values.length; index++) values[index] *= factor;
}

function rescalePipeline(
  { history, trading, series, risk }: ModelDocument['pipeline'],
  by: Rescaling,
  all: readonly SeriesInfo[],
): void {
  const { price } = by;
  for (const name of PRICE_COLUMNS) scale(history.columns[name], price);
  scale(history.columns.volume, by.volume);
  scale(history.columns.marketVolume, 1 / price);
  for (const [index, factor] of by.custom.entries()) scale(history.columns[`custom${index}`], factor);
  if (risk) {
    risk.figures.close *= price;
    risk.figures.volume *= by.volume;
  }

  const { simulatorStart, simulator } = trading;
  if (simulatorStart) simulatorStart.close *= price;
  rescaleSimulator(simulator, '', price);

  series.retired.firstMarketPrice *= price;
  // The highest and the lowest level.
  for (const { key, sums } of series.retired.totals)
    if (key === 'security drawdown') for (const level of sums.slice(0, 2)) scale(level, price);
  for (const { name, values, isDistribution } of series.recordings) {
    const unit = all.find((info) => info.name === name)?.unit;
    const factor = unit === 'price' ? price : unit === 'shares' ? 1 / price : 1;
    for (let index = 0; index < values.length; index++) {
      if (!isDistribution || SUMMARY_FIELDS[index % SUMMARY_FIELDS.length] !== 'count') values[index] *= factor;
    }
  }
}

function rescaleEngine({ inputs, started }: ModelDocument['engine'], by: Rescaling, hasWholeShares: boolean): void {
  const { price } = by;
  for (const [tapes, volume] of [
    [inputs.real, by.volume],
    [inputs.virtual, 1 / price],
  ] as const) {
    for (const [field, values] of Object.entries(tapes)) scale(values, field === 'volume' ? volume : price);
  }
  scale(inputs.longAverages, price);
  for (const [index, factor] of by.custom.entries()) scale(inputs.custom[index], factor);
  if (!started || price === 1) return;

  const { at, market } = started;
  const { cash, shares, birthPrice } = market.population.amounts;
  const close = inputs.real.close[inputs.real.close.length - 1];
  at.close *= price;
  scale(birthPrice, price);
  scale(shares, 1 / price);
  // As at a real split, the fraction of a share is paid out.
  for (let slot = 0; hasWholeShares && slot < shares.length; slot++) {
    const whole = Math.trunc(shares[slot] * (1 + 1e-12));
    cash[slot] += (shares[slot] - whole) * close;
    shares[slot] = whole;
  }

  const { orders } = market;
  const isTickDetected = market.tickSize === at.detectedTickSize;
  const tickSize = (isTickDetected && by.tickSize) || market.tickSize;
  const ticksPerTick = (price * market.tickSize) / tickSize;
  orders.limits = orders.limits.map((limit) =>
    limit === AT_MARKET ? limit : Math.max(1, Math.round(limit * ticksPerTick)),
  );
  scale(orders.quantities, 1 / price);
  scale(orders.fills, 1 / price);
  market.tickSize = tickSize;
  at.detectedTickSize = by.tickSize ?? at.detectedTickSize;
}

/** Changes a document of one's own in place. `series` gives the units of those that it has recorded. */
export function rescaleDocument(
  document: ModelDocument | EnsembleDocument,
  by: Rescaling,
  series: readonly SeriesInfo[],
  hasWholeShares: boolean,
): void {
  if (document.kind === 'ensemble') rescalePipeline(document.pipeline, by, series);
  for (const { pipeline, engine } of document.kind === 'model' ? [document] : document.members) {
    rescalePipeline(pipeline, by, series);
    rescaleEngine(engine, by, hasWholeShares);
  }
}
