import { Ensemble } from './ensemble.js';
import type { Extensions } from './extensions.js';
import type { Forecaster } from './forecaster.js';
import { Model } from './model.js';
import { type EnsembleDocument, type ModelDocument, readDocument } from './snapshot/document.js';
import { type Rescaling, rescaleDocument } from './snapshot/rescale-document.js';

/** A copy of a model whose past, holdings and forecasts are in new units, and whose returns and wealth are as they were. */
export function rescaleModel(model: Forecaster, by: Rescaling, extensions?: Extensions): Model | Ensemble {
  const document = readDocument(model.snapshot()) as ModelDocument | EnsembleDocument;
  rescaleDocument(document, by, model.series.list(), !model.settings.population.fractionalShares);
  const rescaled =
    document.kind === 'model' ? Model.fromDocument(document, extensions) : Ensemble.fromDocument(document, extensions);
  Object.assign(rescaled.fileNotes, model.fileNotes);
  return rescaled;
}
