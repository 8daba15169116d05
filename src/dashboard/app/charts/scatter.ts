import { linearRegression, mean, sampleCorrelation, standardDeviation } from 'simple-statistics';
import { extentOf, type Range } from '../../../report/figures/axes.js';
import { DOWN, NEUTRAL, type Palette, UP } from '../../../report/figures/palette.js';
import type { Brush } from './figure.js';

/** The agents that have a value on both axes. */
export interface Cloud {
  slots: number[];
  xs: number[];
  ys: number[];
  /** What they are coloured by, if anything. */
  zs?: number[];
}

const SHADES = 11;
const CELL_PIXELS = 11;
/** More dots than this are drawn as squares, which is several times quicker. */
const MOST_ROUND_DOTS = 4000;

export function decodeColumn(base64: string): Float32Array {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new Float32Array(bytes.buffer);
}

export function cloudOf([xs = [], ys = [], zs]: ArrayLike<number>[]): Cloud {
  const slots = Array.from(xs, (_, slot) => slot).filter((slot) => Number.isFinite(xs[slot] + ys[slot]));
  const pick = (column: ArrayLike<number>) => slots.map((slot) => column[slot]);
  return { slots, xs: pick(xs), ys: pick(ys), zs: zs && pick(zs) };
}

/** The values' extent, cut to so many standard deviations on either side of their mean. */
export function extentWithin(all: number[], deviations: number | null): Range {
  const values = all.filter(Number.isFinite);
  const [low, high] = extentOf(values) ?? [0, 1];
  if (deviations === null || low === high || values.length === 0) return [low, high];
  const [middle, reach] = [mean(values), deviations * standardDeviation(values)];
  return [Math.max(low, middle - reach), Math.min(high, middle + reach)];
}

/** The least-squares line of y on x; undefined unless both vary. */
export function regressionOf({ xs, ys }: Cloud) {
  const correlation = xs.length > 2 ? sampleCorrelation(xs, ys) : Number.NaN;
  if (!Number.isFinite(correlation)) return undefined;
  const { m: slope, b: intercept } = linearRegression(xs.map((x, index) => [x, ys[index]]));
  return { slope, intercept, correlation };
}

/** Where a value lies in a range, from 0 to 1. One that is outside lies on the edge. */
export function shareOf(value: number, [low, high]: Range): number {
  return high > low ? Math.min(1, Math.max(0, (value - low) / (high - low))) : 0.5;
}

function mix(from: string, to: string, share: number): string {
  const channel = (colour: string, at: number) => Number.parseInt(colour.slice(at, at + 2), 16);
  const channels = [1, 3, 5].map((at) => Math.round(channel(from, at) * (1 - share) + channel(to, at) * share));
  return `rgb(${channels.join(' ')})`;
}

/** From orange through grey to blue. Values of both signs have zero in the middle. */
export function colourScaleOf(values: number[], palette: Palette) {
  const [low, high] = extentWithin(values, 2);
  const reach = Math.max(-low, high);
  const range: Range = low < 0 && high > 0 ? [-reach, reach] : [low, high];
  const middle = palette.faint;
  const shades = Array.from({ length: SHADES }, (_, index) => {
    const side = (2 * index) / (SHADES - 1) - 1;
    return mix(middle, palette.series[side < 0 ? DOWN : UP], Math.sqrt(Math.abs(side)));
  });
  const colourOf = (value: number) =>
    Number.isFinite(value) ? shades[Math.round(shareOf(value, range) * (SHADES - 1))] : palette.series[NEUTRAL];
  return { range, shades, colourOf };
}

export interface CloudView {
  cloud: Cloud;
  xRange: Range;
  yRange: Range;
  colourOf(value: number): string;
}

const EDGES = [
  { name: 'above', axis: 1, side: 1 },
  { name: 'below', axis: 1, side: -1 },
  { name: 'to the right', axis: 0, side: 1 },
  { name: 'to the left', axis: 0, side: -1 },
] as const;

/** For each edge of the plot that has agents beyond it: how many, and the farthest. */
export function overflowOf({ cloud, xRange, yRange }: Omit<CloudView, 'colourOf'>) {
  return EDGES.flatMap(({ name, axis, side }) => {
    const [values, range] = axis === 0 ? [cloud.xs, xRange] : [cloud.ys, yRange];
    const beyond = [...values.keys()].filter((at) => side * (values[at] - range[side > 0 ? 1 : 0]) > 0);
    if (beyond.length === 0) return [];
    const farthest = beyond.reduce((best, at) => (side * (values[at] - values[best]) > 0 ? at : best));
    return [{ name, axis, count: beyond.length, slot: cloud.slots[farthest], value: values[farthest] }];
  });
}

const isWithin = (value: number, [low, high]: Range) => value >= low && value <= high;

/** An agent beyond the axes is a cross on the edge, so that it cannot pass for one that lies there. */
export function paintScatter({ context, box }: Brush, view: CloudView, size: number): void {
  const { xs, ys, zs } = view.cloud;
  const isCrowd = xs.length > MOST_ROUND_DOTS;
  const radius = (isCrowd ? 0.3 : 0.5) * size;
  const [width, height] = [box.right - box.left, box.bottom - box.top];
  context.globalAlpha = isCrowd ? 0.6 : 0.8;
  let colour = '';
  for (let index = 0; index < xs.length; index++) {
    const x = box.left + radius + (width - 2 * radius) * shareOf(xs[index], view.xRange);
    const y = box.bottom - radius - (height - 2 * radius) * shareOf(ys[index], view.yRange);
    const wanted = view.colourOf(zs?.[index] ?? Number.NaN);
    if (wanted !== colour) context.fillStyle = colour = wanted;
    if (!isWithin(xs[index], view.xRange) || !isWithin(ys[index], view.yRange)) {
      context.fillRect(x - size, y - 0.5, 2 * size, 1);
      context.fillRect(x - 0.5, y - size, 1, 2 * size);
    } else if (isCrowd) {
      context.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
    } else {
      context.beginPath();
      context.arc(x, y, radius, 0, 2 * Math.PI);
      context.fill();
    }
  }
}

/** A cell is the stronger the more agents it holds, and has the colour of their mean. */
export function paintDensity({ context, box }: Brush, view: CloudView): void {
  const { xs, ys, zs } = view.cloud;
  const [width, height] = [box.right - box.left, box.bottom - box.top];
  const [columns, rows] = [Math.ceil(width / CELL_PIXELS), Math.ceil(height / CELL_PIXELS)];
  const cells = new Map<number, { count: number; sum: number; coloured: number }>();
  let fullest = 1;
  for (let index = 0; index < xs.length; index++) {
    const column = Math.min(columns - 1, Math.floor(columns * shareOf(xs[index], view.xRange)));
    const key = column + columns * Math.min(rows - 1, Math.floor(rows * shareOf(ys[index], view.yRange)));
    const cell = cells.get(key) ?? { count: 0, sum: 0, coloured: 0 };
    cells.set(key, cell);
    fullest = Math.max(fullest, ++cell.count);
    if (!zs || !Number.isFinite(zs[index])) continue;
    cell.sum += zs[index];
    cell.coloured++;
  }
  const [cellWidth, cellHeight] = [width / columns, height / rows];
  for (const [key, { count, sum, coloured }] of cells) {
    context.fillStyle = view.colourOf(sum / coloured);
    context.globalAlpha = 0.1 + (0.9 * Math.log1p(count)) / Math.log1p(fullest);
    const [left, top] = [(key % columns) * cellWidth, (Math.floor(key / columns) + 1) * cellHeight];
    context.fillRect(box.left + left, box.bottom - top, cellWidth - 1, cellHeight - 1);
  }
}
