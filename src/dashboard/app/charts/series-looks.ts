import { NEUTRAL, type Palette } from '../../../report/figures/palette.js';
import type { Series } from '../../layout.js';
import type { Trace } from '../../protocol.js';

// How each series of a time chart is drawn: in what form and colour, and against which axis.

export type Form = 'line' | 'ohlc' | 'candles' | 'scores' | 'marks' | 'volume' | 'range';

const FORECAST_COLOUR = 3;
const RANGE_ENDS = ['forecast.intervalLow', 'forecast.intervalHigh'];

export const isMarks = ({ name, style }: Series) => name === 'forecast.signal' || style === 'trades';

/** Its axis takes in zero, so that a steady 100% does not look like a close-up of something. */
export const isShareOfWealth = ({ name }: Series) => name === 'forecast.exposure' || name === 'simulator.position';

/** Volume lies under the other series, with no axis. Alone, it is a line like any other. */
const isUnderlay = ({ style }: Series, all: readonly Series[]) =>
  style === 'volume' && all.some((other) => other.style !== 'volume');

/** The two ends of the forecast range are one band, where a chart has both. */
function isRangeEnd(series: Series, all: readonly Series[]): boolean {
  const ends = RANGE_ENDS.map((end) =>
    all.find(({ name, params = {} }) => name === end && !Object.keys(params).length),
  );
  return ends.every(Boolean) && ends.includes(series);
}

export function formsOf(series: readonly Series[], traces: readonly Trace[]): Form[] {
  return traces.map(({ opens, scores }, index) => {
    const one = series[index];
    if (isMarks(one)) return 'marks';
    if (isUnderlay(one, series)) return 'volume';
    if (isRangeEnd(one, series)) return 'range';
    if (opens) return one.style === 'ohlc' ? 'ohlc' : 'candles';
    return scores ? 'scores' : 'line';
  });
}

/** Beside marks or right and wrong, blue and orange have a meaning, so the lines leave them alone. */
export function coloursOf(series: readonly Series[], { series: colours, faint }: Palette): string[] {
  const hasMeaning = series.some((one) => isMarks(one) || one.style === 'rightWrong');
  let next = hasMeaning ? FORECAST_COLOUR : 0;
  return series.map((one) => {
    if (isUnderlay(one, series)) return faint;
    if (isRangeEnd(one, series)) return colours[FORECAST_COLOUR];
    if ((one.style && one.style !== 'growth') || isMarks(one)) return colours[NEUTRAL];
    return colours[next++ % colours.length];
  });
}

/** Marks for single bars are left out when a point stands for several. */
export function needsZoom(series: Series, barsPerPoint: number): boolean {
  return barsPerPoint > 1 && (isMarks(series) || series.style === 'rightWrong');
}

/** The level that a series is judged against. */
export function referenceOf({ name, params, style }: Series): number {
  if (params?.autocorrelation) return 0;
  if (style === 'growth') return 1;
  return ['forecast.accuracy', 'forecast.auc', 'forecast.riseProbability'].includes(name) ? 0.5 : 0;
}

export const unitOf = (series: Series, { unit }: Trace) => (isMarks(series) ? 'price' : unit);

/** For each series, its axis: one for each unit, in order of appearance. */
export function axesOf(series: readonly Series[], traces: readonly Trace[]): number[] {
  const units = traces.map((trace, index) =>
    trace.problem || isUnderlay(series[index], series) ? undefined : unitOf(series[index], trace),
  );
  const distinct = [...new Set(units)].filter((unit) => unit !== undefined);
  return units.map((unit) => (unit === undefined ? 0 : distinct.indexOf(unit)));
}
