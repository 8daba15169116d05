import uPlot from 'uplot';
import { ticksOf } from '../../../report/figures/axes.js';
import { formatTicks } from '../../../report/figures/format.js';
import type { Palette } from '../../../report/figures/palette.js';
import type { Axis, Figure } from './figure.js';

const AXIS_WIDTH = 54;
const LETTER_WIDTH = 6.8;
const PIXELS_PER_TICK = { x: 62, y: 30 };

/** The usual width, unless its labels need more. It grows in steps, so that charts line up and seldom jump. */
function widthOf(axis: Axis): number {
  const letters = Math.max(0, ...ticksFor(axis, 14).map(({ label }) => label.length));
  return AXIS_WIDTH + 14 * Math.max(0, Math.ceil((LETTER_WIDTH * letters + 6 - AXIS_WIDTH) / 14));
}

/** The room around the plotting area. */
export function marginsOf({ ys }: Figure) {
  return { top: 8, right: ys.length > 1 ? widthOf(ys[1]) : 14, bottom: 24, left: widthOf(ys[0]) };
}

/** Figures with the same structure can share a plot. */
export function structureOf(figure: Figure): string {
  const { ys, lines = [] } = figure;
  return JSON.stringify([
    marginsOf(figure),
    ys.map(({ isLog }) => isLog),
    lines.map(({ values: _values, ...looks }) => looks),
  ]);
}

/** Each axis has an empty series of its own, since uPlot gives no range to a scale without one. */
export function dataOf({ x, ys, xs, lines = [] }: Figure): uPlot.AlignedData {
  const across = xs?.length ? xs : x.range;
  const blank = across.map(() => null);
  return [across, ...ys.map(() => blank), ...lines.map(({ values }) => (xs?.length ? values : blank))];
}

function ticksFor({ range, unit, isLog, isMirrored, ticks }: Axis, most: number) {
  if (ticks) return ticks(most);
  const isWhole = (unit === 'count' || unit === 'bars') && range[1] - range[0] >= 1;
  const values = ticksOf(range, most, isLog).filter((value) => !isWhole || Number.isInteger(value));
  return formatTicks(values, unit).map((label, index) => ({
    value: values[index],
    label: isMirrored ? label.replace('−', '') : label,
  }));
}

/** Fewer where round numbers have labels so long that they would touch. */
function roomyTicks(axis: Axis, most: number) {
  const ticks = ticksFor(axis, most);
  const needed = 12 + LETTER_WIDTH * Math.max(0, ...ticks.map(({ label }) => label.length));
  return axis.ticks || needed <= PIXELS_PER_TICK.x ? ticks : ticksFor(axis, (most * PIXELS_PER_TICK.x) / needed);
}

function axisOptions(axis: () => Axis, along: 'x' | 'y', palette: Palette): uPlot.Axis {
  let labels: string[] = [];
  return {
    font: `11px ${getComputedStyle(document.body).fontFamily}`,
    stroke: palette.muted,
    gap: along === 'x' ? 6 : 5,
    space: 1,
    ticks: { show: false },
    grid: { stroke: palette.grid, width: 1, filter: (_, splits) => (axis().hidesGrid ? [] : splits) },
    filter: (_, splits) => splits,
    splits(plot) {
      const room = (along === 'x' ? plot.width - AXIS_WIDTH : plot.height - 32) / PIXELS_PER_TICK[along];
      const [low, high] = axis().range;
      const ticks = along === 'x' ? roomyTicks(axis(), room) : ticksFor(axis(), room);
      // A label that would run off the right edge is left out.
      const overhangs = (value: number, label: string) =>
        ((high - value) / (high - low)) * (plot.width - AXIS_WIDTH) + 14 < (LETTER_WIDTH * label.length) / 2;
      labels = ticks.map(({ value, label }) => (along === 'x' && overhangs(value, label) ? '' : label));
      return ticks.map(({ value }) => value);
    },
    values: () => labels,
  };
}

function paint(plot: uPlot, figure: Figure): void {
  const { ctx: context, width, height } = plot;
  const { left, top, ...margins } = marginsOf(figure);
  const box = { left, top, right: width - margins.right, bottom: height - margins.bottom };
  context.save();
  context.scale(uPlot.pxRatio, uPlot.pxRatio);
  context.beginPath();
  context.rect(left, top, box.right - left, box.bottom - top);
  context.clip();
  figure.paint?.({
    context,
    box,
    x: (value) => left + plot.valToPos(value, 'x'),
    y: (value, axis = 0) => top + plot.valToPos(value, `y${axis}`),
  });
  context.restore();
}

/** `current` gives the figure to draw, which may change as long as its structure does not. */
export function optionsOf(current: () => Figure, palette: Palette): Omit<uPlot.Options, 'width' | 'height'> {
  const { ys, lines = [] } = current();
  const { top, right, bottom, left } = marginsOf(current());
  const scales = ys.map(({ isLog }, axis): [string, uPlot.Scale] => [
    `y${axis}`,
    { distr: isLog ? 3 : 1, range: () => current().ys[axis].range },
  ]);
  return {
    padding: [top, ys.length > 1 ? 0 : right, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    select: { show: false, left: 0, top: 0, width: 0, height: 0 },
    scales: { x: { time: false, range: () => current().x.range }, ...Object.fromEntries(scales) },
    axes: [
      { ...axisOptions(() => current().x, 'x', palette), size: bottom },
      ...ys.slice(0, 2).map((_, axis) => ({
        ...axisOptions(() => current().ys[axis], 'y', palette),
        scale: `y${axis}`,
        size: axis === 0 ? left : right,
        ...(axis === 1 && { side: 1, grid: { show: false } }),
      })),
    ],
    series: [
      {},
      ...ys.map((_, axis) => ({ scale: `y${axis}`, points: { show: false } })),
      ...lines.map(({ axis, colour, width, isStepped }) => ({
        scale: `y${axis}`,
        stroke: colour,
        width,
        pxAlign: 0,
        points: { show: false },
        ...(isStepped && { paths: uPlot.paths.stepped?.({ align: 1 }) }),
      })),
    ],
    hooks: { drawAxes: [(plot) => paint(plot, current())] },
  };
}
