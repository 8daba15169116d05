import { isNumber } from '../../../core/number-format.js';
import { extentOf } from '../../../report/figures/axes.js';
import { DOWN, NEUTRAL, type Palette, UP } from '../../../report/figures/palette.js';
import type { Trace } from '../../protocol.js';
import { type Brush, stroke } from './figure.js';

/** One series of a time chart, ready to be painted. */
export interface Marks {
  brush: Brush;
  bars: number[];
  trace: Trace;
  axis: number;
  colour: string;
  palette: Palette;
}

/** Of a chart's height, for the tallest volume. */
export const VOLUME_SHARE = 0.16;

const PIXELS_PER_CANDLE = 4.5;

const pixelsPerPoint = ({ brush: { box }, bars }: Marks) => (box.right - box.left) / bars.length;
const crisp = (pixel: number) => Math.round(pixel) + 0.5;

/** The span between the extremes of each point that stands for several bars. */
export function paintSpans({ brush, bars, trace: { lows = [], highs = [] }, axis, colour }: Marks): void {
  stroke(brush, { colour, alpha: 0.45 }, (segment) => {
    for (const [index, low] of lows.entries()) {
      const [x, high] = [brush.x(bars[index]), highs[index]];
      if (isNumber(low) && isNumber(high)) segment(x, brush.y(low, axis), x, brush.y(high, axis));
    }
  });
}

/** How many points make one candle, so that each has room for a body. */
export const pointsPerCandle = (points: number, width: number) =>
  width > 0 ? Math.max(1, Math.ceil((PIXELS_PER_CANDLE * points) / width)) : 1;

/** Joins every so many points of a price into one. The groups stay put as the chart moves on. */
export function joinCandles({ bars, trace }: Pick<Marks, 'bars' | 'trace'>, size: number, barsPerPoint: number) {
  const groups = new Map<number, number[]>();
  for (const [point, bar] of bars.entries()) {
    const key = Math.ceil(bar / (size * barsPerPoint));
    if (trace.values[point] !== null) groups.set(key, [...(groups.get(key) ?? []), point]);
  }
  const each = <Value>(read: (points: number[], last: number) => Value) =>
    [...groups.values()].map((points) => read(points, points[points.length - 1]));
  const extent = (points: number[]) =>
    extentOf(points.flatMap((point) => [trace.lows?.[point], trace.highs?.[point], trace.values[point]])) ?? [];
  return {
    bars: each(([first], last) => (bars[first] + bars[last]) / 2),
    trace: {
      ...trace,
      opens: each(([first]) => trace.opens?.[first] ?? null),
      lows: each((points) => extent(points)[0] ?? null),
      highs: each((points) => extent(points)[1] ?? null),
      values: each((_, last) => trace.values[last]),
    },
  };
}

/** From low to high, with the open as a tick to the left and the close as one to the right. */
export function paintBars(marks: Marks): void {
  const { brush, bars, trace, axis, colour } = marks;
  const tick = Math.min(6, 0.42 * pixelsPerPoint(marks));
  const y = (value: number) => brush.y(value, axis);
  stroke(brush, { colour, width: tick > 4 ? 1.5 : 1 }, (segment) => {
    for (const [index, close] of trace.values.entries()) {
      if (close === null) continue;
      const [x, open] = [crisp(brush.x(bars[index])), trace.opens?.[index] ?? close];
      segment(x, y(trace.lows?.[index] ?? close), x, y(trace.highs?.[index] ?? close));
      segment(x - tick, crisp(y(open)), x, crisp(y(open)));
      segment(x, crisp(y(close)), x + tick, crisp(y(close)));
    }
  });
}

/** Hollow for a rise and filled for a fall, since blue and orange stand for buying and selling. */
export function paintCandles(marks: Marks): void {
  const { brush, bars, trace, axis, colour, palette } = marks;
  const { context } = brush;
  const half = Math.max(1, Math.min(6, Math.floor(0.36 * pixelsPerPoint(marks))));
  const y = (value: number) => crisp(brush.y(value, axis));
  Object.assign(context, { strokeStyle: colour, lineWidth: 1 });
  for (const [index, close] of trace.values.entries()) {
    if (close === null) continue;
    const [x, open] = [crisp(brush.x(bars[index])), trace.opens?.[index] ?? close];
    const [top, bottom] = [y(trace.highs?.[index] ?? close), y(trace.lows?.[index] ?? close)];
    const body = [x - half, y(open), 2 * half, y(close) - y(open)] as const;
    context.fillStyle = colour;
    context.fillRect(x - 0.5, top, 1, bottom - top);
    context.fillStyle = close >= open ? palette.surface : colour;
    context.fillRect(...body);
    context.strokeRect(...body);
  }
}

/** Columns along the bottom. A point that stands for several bars has the largest of them. */
export function paintVolume(marks: Marks): void {
  const { brush, bars, trace, colour } = marks;
  const { context, box } = brush;
  const volumes = trace.highs ?? trace.values;
  const scale = (VOLUME_SHARE * (box.bottom - box.top)) / (extentOf(volumes)?.[1] ?? 1);
  const width = Math.max(1, Math.min(13, 0.72 * pixelsPerPoint(marks)));
  Object.assign(context, { fillStyle: colour, globalAlpha: 0.6 });
  for (const [index, volume] of volumes.entries()) {
    if (volume) context.fillRect(brush.x(bars[index]) - width / 2, box.bottom, width, -volume * scale);
  }
  context.globalAlpha = 1;
}

/** The band between the two ends of the forecast range, a step for each point. */
export function paintRange(marks: Marks, otherEnd: Trace): void {
  const { brush, bars, trace, axis, colour } = marks;
  const { context } = brush;
  context.beginPath();
  for (const [index, one] of trace.values.entries()) {
    const other = otherEnd.values[index];
    if (one === null || other === null) continue;
    const from = brush.x((bars[index - 1] ?? bars[index] - 1) + 0.5);
    const y = brush.y(one, axis);
    context.rect(from, y, brush.x(bars[index] + 0.5) - from, brush.y(other, axis) - y);
  }
  Object.assign(context, { fillStyle: colour, globalAlpha: 0.16 });
  context.fill();
  context.globalAlpha = 1;
}

/** Each change of price by how it was forecast: right is solid, wrong is dashed, and the rest is thin. */
export function paintScores({ brush, bars, trace: { values, scores = [] }, axis, palette }: Marks): void {
  const looks = [
    { score: 0, colour: palette.series[NEUTRAL], width: 1 },
    { score: -1, colour: palette.series[DOWN], width: 1.75, dash: [3, 1.5] },
    { score: 1, colour: palette.series[UP], width: 2 },
  ];
  for (const { score, ...look } of looks) {
    stroke(brush, look, (segment) => {
      for (const [index, value] of values.entries()) {
        const before = values[index - 1];
        if (value === null || !isNumber(before) || (scores[index] ?? 0) !== score) continue;
        segment(brush.x(bars[index - 1]), brush.y(before, axis), brush.x(bars[index]), brush.y(value, axis));
      }
    });
  }
}

function dot({ context }: Brush, x: number, y: number, radius: number): void {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.fill();
}

/** Long or a purchase points up from below its bar, short or a sale down from above it, and cash is a dot. */
export function paintSignals(marks: Marks, prices: Trace | undefined): void {
  const { brush, bars, trace, axis, palette } = marks;
  const { context } = brush;
  const size = Math.max(2.5, Math.min(5, 0.5 * pixelsPerPoint(marks)));
  for (const [index, direction] of trace.values.entries()) {
    const close = trace.closes?.[index];
    if (direction === null || !isNumber(close)) continue;
    const edge = (direction > 0 ? prices?.lows : prices?.highs)?.[index] ?? close;
    const [x, y] = [crisp(brush.x(bars[index])), brush.y(edge, axis) + (direction > 0 ? 5 : -5)];
    context.fillStyle = palette.series[direction > 0 ? UP : direction < 0 ? DOWN : NEUTRAL];
    if (direction === 0) {
      dot(brush, x, y - size, 0.7 * size);
      continue;
    }
    context.beginPath();
    context.moveTo(x, y);
    context.lineTo(x - size, y + 1.6 * size * direction);
    context.lineTo(x + size, y + 1.6 * size * direction);
    context.fill();
  }
}

/** A dot where a slot got a new agent, and at any value that has no neighbour to draw a line to. */
export function paintDots({ brush, bars, trace: { values, births = [] }, axis, colour }: Marks): void {
  brush.context.fillStyle = colour;
  for (const [index, value] of values.entries()) {
    if (value === null) continue;
    const isAlone = !isNumber(values[index - 1]) && !isNumber(values[index + 1]);
    const isBirth = births.includes(index);
    if (isAlone || isBirth) dot(brush, brush.x(bars[index]), brush.y(value, axis), isBirth ? 3.5 : 2);
  }
}
