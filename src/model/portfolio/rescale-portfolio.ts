import { columnName, SECURITY_PRICES } from '../../forecast/portfolio-record.js';
import { rescaleSimulator } from '../../simulation/simulator.js';
import type { Extensions } from '../extensions.js';
import { type PortfolioDocument, readDocument } from '../snapshot/document.js';
import type { Rescaling } from '../snapshot/rescale-document.js';
import { Portfolio } from './portfolio.js';

type Units = Pick<Rescaling, 'price' | 'volume'>;

function rescaleSecurity({ history, engine, trading }: PortfolioDocument['cycle'], symbol: string, by: Units): void {
  const lists: [values: Float64Array | number[] | undefined, factor: number][] = [];
  const add = (field: string, values: (typeof lists)[number][0]) =>
    lists.push([values, field === 'volume' ? by.volume : by.price]);
  for (const field of [...SECURITY_PRICES, 'intervalLow', 'intervalHigh', 'volume'] as const)
    add(field, history.columns[columnName(field, symbol)]);
  for (const { inputs, risk } of engine.securities.filter((security) => security.symbol === symbol)) {
    for (const tapes of [inputs.real, inputs.virtual]) for (const entry of Object.entries(tapes)) add(...entry);
    add('close', inputs.longAverages);
    risk.figures.close *= by.price;
    risk.figures.volume *= by.volume;
  }
  for (const [values = [], factor] of lists) for (const index of values.keys()) values[index] *= factor;
  rescaleSimulator(trading.simulator, symbol, by.price);
}

/** A copy of a portfolio in which some securities are in new units, and whose returns and wealth are as they were. */
export function rescalePortfolio(
  portfolio: Portfolio,
  bySymbol: ReadonlyMap<string, Units>,
  extensions?: Extensions,
): Portfolio {
  const document = readDocument(portfolio.snapshot()) as PortfolioDocument;
  for (const [symbol, by] of bySymbol) rescaleSecurity(document.cycle, symbol, by);
  const rescaled = Portfolio.fromDocument(document, extensions);
  Object.assign(rescaled.fileNotes, portfolio.fileNotes);
  return rescaled;
}
