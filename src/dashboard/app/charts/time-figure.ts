import type { DateFormat } from '../../../core/date-format.js';
import { extentOf, padded, timeTicks } from '../../../report/figures/axes.js';
import { NEUTRAL, type Palette } from '../../../report/figures/palette.js';
import type { Series } from '../../layout.js';
import type { Answers, Trace } from '../../protocol.js';
import { type Axis, type Figure, stroke } from './figure.js';
import { paintBars, paintDots, paintScores, paintSignals, paintSpans } from './marks.js';

const FORECAST_COLOUR = 3;
/** With fewer pixels for each, bars are drawn as a line through their closes. */
const PIXELS_PER_BAR = 3.5;
/** So that the first few bars of a run do not stretch across the whole chart. */
const LEAST_SPAN = 20;

const isSignalMarks = ({ name }: Series) => name === 'forecast.signal';

/** Beside signals or right and wrong, blue and orange have a meaning, so the lines leave them alone. */
export function coloursOf(series: readonly Series[], { series: colours }: Palette): string[] {
  const hasMeaning = series.some((one) => isSignalMarks(one) || one.style === 'rightWrong');
  let next = hasMeaning ? FORECAST_COLOUR : 0;
  return series.map((one) => {
    if (one.style || isSignalMarks(one)) return colours[NEUTRAL];
    return colours[next++ % colours.length];
  });
}

/** Marks for single bars are left out when a point stands for several. */
export function needsZoom(series: Series, barsPerPoint: number): boolean {
  return barsPerPoint > 1 && (isSignalMarks(series) || series.style === 'rightWrong');
}

/** The level that a series is judged against, if it has one. */
function referenceOf({ name, params }: Series): number {
  return ['forecast.accuracy', 'forecast.auc', 'forecast.riseProbability'].includes(name) && !params?.autocorrelation
    ? 0.5
    : 0;
}

const unitOf = (series: Series, { unit }: Trace) => (isSignalMarks(series) ? 'price' : unit);

/** For each series, its axis: one for each unit, in order of appearance. */
export function axesOf(series: readonly Series[], traces: readonly Trace[]): number[] {
  const units = traces.map((trace, index) => (trace.problem ? undefined : unitOf(series[index], trace)));
  const distinct = [...new Set(units)].filter((unit) => unit !== undefined);
  return units.map((unit) => (unit === undefined ? 0 : distinct.indexOf(unit)));
}

function valueAxis(members: { series: Series; trace: Trace }[], wantsLog: boolean): Axis {
  const extent = extentOf(
    ...members.flatMap(({ series, trace }) =>
      isSignalMarks(series) ? [trace.closes] : [trace.values, trace.lows, trace.highs],
    ),
  );
  const [first] = members.filter(({ trace }) => !trace.problem);
  if (!extent || !first) return { range: [0, 1], unit: 'none', ticks: () => [] };
  const isLog = wantsLog && extent[0] > 0;
  const margin = members.some(({ series }) => isSignalMarks(series)) ? 0.1 : 0.06;
  const range = padded(extentOf(extent, [referenceOf(first.series) || null]), isLog, margin);
  return { range, isLog, unit: unitOf(first.series, first.trace) };
}

export function timeFigure(
  series: readonly Series[],
  { bars, times, traces, barsPerPoint }: Answers['chart'],
  { isLog, width, palette, dateFormat }: { isLog: boolean; width: number; palette: Palette; dateFormat: DateFormat },
): Figure {
  const [axes, colours] = [axesOf(series, traces), coloursOf(series, palette)];
  const members = traces.map((trace, index) => {
    const hasBars = trace.opens !== undefined && width / bars.length >= PIXELS_PER_BAR;
    const form = isSignalMarks(series[index]) ? 'signals' : trace.scores ? 'scores' : hasBars ? 'bars' : 'line';
    return { series: series[index], trace, form, axis: axes[index], colour: colours[index] };
  });
  const [first = 1, last = 1] = [bars[0], bars.at(-1)];
  const span = bars.length < 10 ? LEAST_SPAN : last - first;
  const room = 0.6 * barsPerPoint;
  const ticks = (most: number) =>
    timeTicks(times, (most * (last - first)) / span, dateFormat).map(({ index, label }) => ({
      value: bars[index],
      label,
    }));
  return {
    x: { range: [first - room, first + span + room], unit: 'bars', ticks },
    ys: Array.from({ length: Math.max(0, ...axes) + 1 }, (_, axis) =>
      valueAxis(
        members.filter((member) => member.axis === axis),
        isLog,
      ),
    ),
    xs: bars,
    lines: members
      .filter(({ form }) => form === 'line')
      .map(({ series, trace, axis, colour }) => ({
        values: trace.values,
        axis,
        colour,
        width: 1.5,
        isStepped: trace.kind === 'signal' || series.name === 'forecast.exposure',
      })),
    paint(brush) {
      if (members.length > 0 && extentOf(traces[0].values) && !isLog) {
        const level = Math.round(brush.y(referenceOf(series[0]))) + 0.5;
        stroke(brush, { colour: palette.muted, dash: [2, 3], alpha: 0.8 }, (segment) =>
          segment(brush.box.left, level, brush.box.right, level),
        );
      }
      const prices = traces.find(({ opens }) => opens);
      for (const { form, ...member } of members) {
        const marks = { ...member, brush, bars, palette };
        if (form === 'signals') paintSignals(marks, prices);
        if (form === 'scores') paintScores(marks);
        if (form === 'bars') paintBars(marks);
        if (form === 'line') paintSpans(marks);
        if (form === 'line') paintDots(marks);
      }
    },
  };
}
