import type { Maybe } from '../../../core/number-format.js';
import type { SeriesUnit } from '../../../dataseries/series-definition.js';
import type { Range } from '../../../report/figures/axes.js';

export interface Axis {
  range: Range;
  unit: SeriesUnit;
  isLog?: boolean;
  /** Whether what lies below zero is an amount too, and so has no minus. */
  isMirrored?: boolean;
  hidesGrid?: boolean;
  /** In place of round numbers. */
  ticks?(most: number): { value: number; label: string }[];
}

export interface FigureLine {
  /** One for each of the figure's `xs`. */
  values: Maybe[];
  /** Its place in `ys`. */
  axis: number;
  colour: string;
  width: number;
  isStepped: boolean;
}

/** Draws in CSS pixels, within the axes. */
export interface Brush {
  context: CanvasRenderingContext2D;
  x(value: number): number;
  y(value: number, axis?: number): number;
  box: { left: number; top: number; right: number; bottom: number };
}

/** What a plot shows. The first of `ys` is on the left and the second on the right; others are not drawn. */
export interface Figure {
  x: Axis;
  ys: Axis[];
  xs?: number[];
  lines?: FigureLine[];
  /** For marks other than lines, which lie under those. */
  paint?(brush: Brush): void;
}

/** Strokes the path that `trace` lays out. */
export function stroke(
  { context }: Brush,
  { colour, width = 1, dash = [], alpha = 1 }: { colour: string; width?: number; dash?: number[]; alpha?: number },
  trace: (segment: (x0: number, y0: number, x1: number, y1: number) => void) => void,
): void {
  context.save();
  Object.assign(context, { strokeStyle: colour, lineWidth: width, globalAlpha: alpha, lineCap: 'butt' });
  context.setLineDash(dash);
  context.beginPath();
  trace((x0, y0, x1, y1) => {
    context.moveTo(x0, y0);
    context.lineTo(x1, y1);
  });
  context.stroke();
  context.restore();
}

/** A dashed line from top to bottom, as for a mean or the clearing price. */
export function markLevel(brush: Brush, value: number, colour: string): void {
  const x = Math.round(brush.x(value)) + 0.5;
  stroke(brush, { colour, dash: [3, 3] }, (segment) => segment(x, brush.box.top, x, brush.box.bottom));
}
