import type { SeriesUnit } from '../../../dataseries/series-definition.js';
import { type Range, ROUNDING_NOISE } from '../../../report/figures/axes.js';
import { formatTicks } from '../../../report/figures/format.js';
import type { Axis } from './figure.js';

const MOST_LINES = 16;
/** An axis asks for as many ticks as it has room for with labels this long. */
const USUAL_LETTERS = 7;

/** A gridline at the mean and at each standard deviation from it, labelled where there is room. None without a spread. */
export function deviationTicks(
  { mean, standardDeviation }: { mean: number; standardDeviation: number },
  [low, high]: Range,
  unit: SeriesUnit,
): Axis['ticks'] {
  const lines = (high - low) / standardDeviation;
  if (!(standardDeviation > ROUNDING_NOISE && lines <= MOST_LINES)) return undefined;
  const first = Math.ceil((low - mean) / standardDeviation);
  const length = Math.floor((high - mean) / standardDeviation) - first + 1;
  const values = Array.from({ length }, (_, index) => mean + (first + index) * standardDeviation);
  // These are not round numbers, so they take a digit more than tells them apart.
  const labels = values.map((value) => formatTicks([value, value + standardDeviation / 3], unit)[0]);
  const letters = Math.max(...labels.map((label) => label.length));
  return (most) => {
    const stride = Math.ceil((lines * (letters + 2)) / (Math.max(1, most) * (USUAL_LETTERS + 2)));
    return values.map((value, index) => ({ value, label: (first + index) % stride === 0 ? labels[index] : '' }));
  };
}
