import type { DateFormat } from '../../../core/date-format.js';
import { extentOf, LEAST_GROWTH, padded, timeTicks } from '../../../report/figures/axes.js';
import type { Palette } from '../../../report/figures/palette.js';
import type { Chart, Series } from '../../layout.js';
import type { Answers, Trace } from '../../protocol.js';
import { type Axis, type Figure, stroke } from './figure.js';
import * as marks from './marks.js';
import {
  axesOf,
  coloursOf,
  type Form,
  formsOf,
  isMarks,
  isShareOfWealth,
  referenceOf,
  unitOf,
} from './series-looks.js';

/** So that the first few bars of a run do not stretch across the whole chart. */
const LEAST_SPAN = 20;
/** An automatic scale turns logarithmic once the highest price or wealth shown is so many times the lowest. */
const LEAST_LOG_RATIO = 3;

interface Member {
  series: Series;
  trace: Trace;
  form: Form;
  axis: number;
  colour: string;
}

function floored(trace: Trace): Trace {
  const [values = [], lows, highs] = [trace.values, trace.lows, trace.highs].map((list) =>
    list?.map((value) => (value === null ? null : Math.max(LEAST_GROWTH, value))),
  );
  return { ...trace, values, lows, highs };
}

function valueAxis(members: Member[], log: Chart['log'], hasVolume: boolean): Axis {
  const extent = extentOf(
    ...members.flatMap(({ series, trace }) =>
      isMarks(series) ? [trace.closes] : [trace.values, trace.lows, trace.highs],
    ),
  );
  const [first] = members.filter(({ trace }) => !trace.problem);
  if (!extent || !first) return { range: [0, 1], unit: 'none', ticks: () => [] };
  const unit = unitOf(first.series, first.trace);
  const compounds = unit === 'price' || unit === 'cash' || first.series.style === 'growth';
  const isLog = extent[0] > 0 && (log === 'auto' ? compounds && extent[1] >= LEAST_LOG_RATIO * extent[0] : log);
  const margin = members.some(({ series }) => isMarks(series)) ? 0.08 : 0.06;
  const shown = extentOf(extent, [referenceOf(first.series) || (isShareOfWealth(first.series) && !isLog ? 0 : null)]);
  const [low] = padded(shown, isLog, hasVolume ? margin + marks.VOLUME_SHARE : margin);
  return { range: [low, padded(shown, isLog, margin)[1]], isLog, unit };
}

interface Presentation {
  width: number;
  palette: Palette;
  dateFormat: DateFormat;
}

export function timeFigure(
  { series, log }: Chart,
  { bars, times, traces, barsPerPoint }: Answers['chart'],
  { width, palette, dateFormat }: Presentation,
): Figure {
  const [axes, colours] = [axesOf(series, traces), coloursOf(series, palette)];
  const forms = formsOf(series, traces);
  const members = traces.map(
    (trace, index): Member => ({
      series: series[index],
      trace: series[index].style === 'growth' ? floored(trace) : trace,
      form: forms[index],
      axis: axes[index],
      colour: colours[index],
    }),
  );
  const hasVolume = members.some(({ form, trace }) => form === 'volume' && trace.values.some(Boolean));
  const ys = Array.from({ length: Math.max(0, ...axes) + 1 }, (_, axis) =>
    valueAxis(
      members.filter((member) => member.axis === axis && member.form !== 'volume'),
      log,
      hasVolume,
    ),
  );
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
    ys,
    xs: bars,
    lines: members
      .filter(({ form }) => form === 'line')
      // The first line matters most, so it is drawn last.
      .reverse()
      .map(({ series, trace, axis, colour }) => ({
        values: trace.values,
        axis,
        colour,
        width: 1.5,
        isStepped: trace.kind === 'signal' || series.name === 'forecast.exposure',
      })),
    paint(brush) {
      const reference = referenceOf(series[0]);
      if (members.length > 0 && extentOf(traces[0].values) && (reference > 0 || !ys[0].isLog)) {
        const level = Math.round(brush.y(reference)) + 0.5;
        stroke(brush, { colour: palette.muted, dash: [2, 3], alpha: 0.8 }, (segment) =>
          segment(brush.box.left, level, brush.box.right, level),
        );
      }
      const drawn = (form: Form) =>
        members.filter((member) => member.form === form).map((member) => ({ ...member, brush, bars, palette }));
      const prices = traces.find(({ opens }) => opens);
      const [oneEnd, otherEnd] = drawn('range');
      // From the back to the front.
      drawn('volume').forEach(marks.paintVolume);
      if (otherEnd) marks.paintRange(oneEnd, otherEnd.trace);
      drawn('line').forEach(marks.paintSpans);
      drawn('line').forEach(marks.paintDots);
      const size = marks.pointsPerCandle(bars.length, width);
      const joined = (one: marks.Marks) => (size > 1 ? { ...one, ...marks.joinCandles(one, size, barsPerPoint) } : one);
      drawn('ohlc').map(joined).forEach(marks.paintBars);
      drawn('candles').map(joined).forEach(marks.paintCandles);
      drawn('scores').forEach(marks.paintScores);
      for (const one of drawn('marks')) marks.paintSignals(one, prices);
    },
  };
}
