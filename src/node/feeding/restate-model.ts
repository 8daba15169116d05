import type { Bar } from '../../core/bar.js';
import type { Extensions } from '../../model/extensions.js';
import type { Forecaster } from '../../model/forecaster.js';
import { rescaleModel } from '../../model/rescale.js';
import { factorBetween } from '../../quotes/series/price-factor.js';
import { findInputFactors, findRestatement, type Restatement } from './stored/find-restatement.js';
import type { Noun } from './stored/stored-bars.js';

/** A smaller adjustment is most likely for a dividend, which leaves the tick as it is. */
const SMALLEST_SPLIT = 1.15;

const rounded = (factor: number) => Number(factor.toPrecision(5));

export function describeRestatement({ factor, fittedFactor, lateUpTo }: Restatement, noun: Noun): string[] {
  const cause = factorBetween(factor, 1) >= SMALLEST_SPLIT || factor > 1.001 ? 'a split' : 'a dividend';
  const rescaled =
    `The quotes restate the past by a factor of ${rounded(fittedFactor)}, as an adjustment for ${cause} does. ` +
    `The ${noun} goes on in the new prices, with its returns and wealth unchanged.`;
  const late = `The quotes up to bar ${lateUpTo} were adjusted after the ${noun} had taken the next bar, whose return it keeps as it knew it.`;
  return [...(factor === 1 ? [] : [rescaled]), ...(lateUpTo > 0 ? [late] : [])];
}

/**
 * The model in the units of these quotes: itself, unless they restate its past by a factor, and then a rescaled copy.
 * `tell` gets a sentence for each such change.
 */
export function restateModel(
  model: Forecaster,
  bars: readonly Bar[],
  extensions: Extensions | undefined,
  tell: (message: string) => void,
): Forecaster {
  if (model.lastTime === undefined) return model;
  const { record } = model.cycle.engine;
  const { files = { quoteOptions: {}, revisionsAcceptedTo: 0 } } = model.fileNotes;
  const restatement = findRestatement(record, bars, {
    acceptedTo: files.revisionsAcceptedTo,
    rounding: files.rounding,
  });
  const custom = findInputFactors(record, bars);
  const messages = [
    ...(restatement ? describeRestatement(restatement, 'model') : []),
    ...custom.flatMap((factor, index) => {
      const name = bars.at(-1)?.customNames?.[index] ?? `number ${index + 1}`;
      return factor === 1
        ? []
        : [
            `The past of the input ${name} is restated by a factor of ${rounded(factor)}. The model goes on in its new units.`,
          ];
    }),
  ];
  if (!restatement && messages.length === 0) return model;

  const { factor: price = 1, volumeFactor: volume = 1, rounding = files.rounding, lateUpTo = 0 } = restatement ?? {};
  const tickSize = factorBetween(price, 1) >= SMALLEST_SPLIT ? restatement?.tickSize : undefined;
  const restated = rescaleModel(model, { price, volume, custom, tickSize }, extensions);
  restated.fileNotes.files = { ...files, rounding, revisionsAcceptedTo: Math.max(files.revisionsAcceptedTo, lateUpTo) };
  for (const message of messages) {
    restated.cycle.trading.log.add({ bar: model.barCount, time: model.lastTime, code: 'PRICES_RESTATED', message });
    tell(message);
  }
  return restated;
}
