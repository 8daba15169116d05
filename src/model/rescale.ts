import type { Rescaling } from '../core/rescaling.js';
import { rescaleRecording } from '../dataseries/recording.js';
import { rescaleRetiredTotals } from '../dataseries/retired-totals.js';
import { rescaleEngine } from '../engine/agent-engine.js';
import { rescaleBarColumns } from '../forecast/bar-record.js';
import { rescaleSecurityColumns } from '../forecast/portfolio-record.js';
import { rescaleRisk } from '../forecast/risk/risk-forecaster.js';
import { rescaleGeneInputs } from '../genome/inputs/gene-inputs.js';
import { rescaleSimulator } from '../simulation/simulator.js';
import { Ensemble } from './ensemble.js';
import type { Extensions } from './extensions.js';
import type { Forecaster } from './forecaster.js';
import { Model } from './model.js';
import { Portfolio } from './portfolio/portfolio.js';
import {
  type EnsembleDocument,
  type ModelDocument,
  type PortfolioDocument,
  readDocument,
} from './snapshot/document.js';

/** A copy of a model whose past, holdings and forecasts are in new units, and whose returns and wealth are as they were. */
export function rescaleModel(model: Forecaster, by: Rescaling, extensions?: Extensions): Model | Ensemble {
  const document = readDocument(model.snapshot()) as ModelDocument | EnsembleDocument;
  const units = new Map(model.series.list().map(({ name, unit }) => [name as string, unit]));
  const parts = document.kind === 'model' ? [document] : document.members;
  for (const { engine } of parts) rescaleEngine(engine, by, !model.settings.population.fractionalShares);
  for (const { pipeline } of document.kind === 'model' ? parts : [document, ...parts]) {
    const { history, risk, trading, series } = pipeline;
    rescaleBarColumns(history.columns, by);
    if (risk) rescaleRisk(risk, by);
    if (trading.simulatorStart) trading.simulatorStart.close *= by.price;
    rescaleSimulator(trading.simulator, '', by.price);
    rescaleRetiredTotals(series.retired, by.price);
    for (const recording of series.recordings) rescaleRecording(recording, units.get(recording.name), by.price);
  }
  const rescaled =
    document.kind === 'model' ? Model.fromDocument(document, extensions) : Ensemble.fromDocument(document, extensions);
  Object.assign(rescaled.fileNotes, model.fileNotes);
  return rescaled;
}

/** The same for some of a portfolio's securities. Its series and the simulator's start are of the benchmark, which has no unit. */
export function rescalePortfolio(
  portfolio: Portfolio,
  bySymbol: ReadonlyMap<string, Pick<Rescaling, 'price' | 'volume'>>,
  extensions?: Extensions,
): Portfolio {
  const document = readDocument(portfolio.snapshot()) as PortfolioDocument;
  const { history, engine, trading } = document.cycle;
  for (const [symbol, by] of bySymbol) {
    rescaleSecurityColumns(history.columns, symbol, by);
    for (const { inputs, risk } of engine.securities.filter((security) => security.symbol === symbol)) {
      rescaleGeneInputs(inputs, by);
      rescaleRisk(risk, by);
    }
    rescaleSimulator(trading.simulator, symbol, by.price);
  }
  const rescaled = Portfolio.fromDocument(document, extensions);
  Object.assign(rescaled.fileNotes, portfolio.fileNotes);
  return rescaled;
}
