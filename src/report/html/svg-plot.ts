import type { SeriesUnit } from '../../dataseries/series-definition.js';
import { type Range, scaleOf, ticksOf } from '../figures/axes.js';
import { formatTicks, longestTickLabel } from '../figures/format.js';
import { PALETTES, type Palette, type Theme } from '../figures/palette.js';
import { type Content, type Markup, markup } from './markup.js';

export interface PlotOptions {
  width: number;
  height: number;
  /** `page` takes its colours from the custom properties of the page around it. */
  theme: Theme | 'page';
  title?: string;
}

export interface LegendEntry {
  label: string;
  colour: number;
  dash?: string;
  /** A character that stands in for the line. */
  sign?: string;
}

/** An axis that is going to be drawn, and needs room for its labels. */
type PlannedAxis = Parameters<typeof longestTickLabel>[0];

const LINE_HEIGHT = 18;
/** A static chart cannot measure text, so this is a generous mean at its font size. */
const LETTER_WIDTH = 6.6;
const MARGIN = { left: 64, right: 14, rightAxis: 58, bottom: 26 };

const PAGE_PALETTE = {
  ...Object.fromEntries(Object.keys(PALETTES.light).map((name) => [name, `var(--${name})`])),
  series: PALETTES.light.series.map((_, index) => `var(--series-${index})`),
} as Palette;

export const round = (pixels: number) => Math.round(10 * pixels) / 10;

/** The frame of a static chart: its title, legend and axes, around an area that marks are added to. */
export class SvgPlot {
  readonly palette: Palette;
  readonly across: Range;
  /** From the bottom to the top. */
  readonly upward: Range;
  private readonly parts: Content[] = [];

  constructor(
    private readonly options: PlotOptions,
    private readonly legend: readonly LegendEntry[],
    axes: { left?: PlannedAxis; right?: PlannedAxis } = {},
  ) {
    const { width, height, theme, title } = options;
    this.palette = theme === 'page' ? PAGE_PALETTE : PALETTES[theme];
    const roomFor = (axis?: PlannedAxis) => (axis ? Math.ceil(10 + LETTER_WIDTH * longestTickLabel(axis)) : 0);
    const right = axes.right ? Math.max(MARGIN.rightAxis, roomFor(axes.right)) : MARGIN.right;
    this.across = [Math.max(MARGIN.left, roomFor(axes.left)), width - right];
    if (title) {
      this.add(
        markup`<text x="10" y="18" font-size="14" font-weight="600" fill="${this.palette.text}">${title}</text>`,
      );
    }
    const top = legend.length > 0 ? this.addLegend(title ? 38 : 14) + 12 : 30;
    this.upward = [height - MARGIN.bottom, Math.min(top, height - MARGIN.bottom - 10)];
  }

  colour(index: number): string {
    return this.palette.series[index % this.palette.series.length];
  }

  add(part: Content): void {
    this.parts.push(part);
  }

  /** Draws a value axis, and gives its scale. Only the left one has grid lines. */
  yAxis(range: Range, unit: SeriesUnit, { isLog = false, side = 'left' } = {}): (value: number) => number {
    const y = scaleOf(range, this.upward, isLog);
    const [left, right] = this.across;
    const ticks = side === 'none' ? [] : ticksOf(range, (this.upward[0] - this.upward[1]) / 36, isLog);
    for (const [index, label] of formatTicks(ticks, unit).entries()) {
      const level = round(y(ticks[index]));
      if (side === 'left') this.add(markup`<path d="M${left} ${level}H${right}" stroke="${this.palette.grid}"/>`);
      this.label(side === 'left' ? left - 6 : right + 6, level + 4, side === 'left' ? 'end' : 'start', label);
    }
    return y;
  }

  xTick(x: number, label: string): void {
    this.add(markup`<path d="M${round(x)} ${this.upward[0]}v4" stroke="${this.palette.line}"/>`);
    this.label(
      Math.min(x, this.options.width - 4 - (label.length * LETTER_WIDTH) / 2),
      this.upward[0] + 17,
      'middle',
      label,
    );
  }

  /** Draws a value axis along the bottom, and gives its scale. */
  xAxis(range: Range, unit: SeriesUnit): (value: number) => number {
    const x = scaleOf(range, this.across);
    const ticks = ticksOf(range, (this.across[1] - this.across[0]) / 75);
    for (const [index, label] of formatTicks(ticks, unit).entries()) this.xTick(x(ticks[index]), label);
    return x;
  }

  /** Writes in the middle of the area, for a chart with nothing to draw. */
  remark(text: string): void {
    this.label((this.across[0] + this.across[1]) / 2, (this.upward[0] + this.upward[1]) / 2, 'middle', text);
  }

  finish(): Markup {
    const { width, height, title } = this.options;
    const { surface, line, muted } = this.palette;
    const name = title ?? this.legend.map(({ label }) => label).join(', ');
    return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" aria-label="${name}" font-family="Inter, system-ui, 'Segoe UI', Helvetica, Arial, sans-serif" font-size="12" fill="${muted}"><rect width="${width}" height="${height}" fill="${surface}"/><path d="M${this.across[0]} ${this.upward[0]}H${this.across[1]}" stroke="${line}"/>${this.parts}</svg>`;
  }

  private label(x: number, y: number, anchor: string, text: string): void {
    this.add(markup`<text x="${round(x)}" y="${round(y)}" text-anchor="${anchor}">${text}</text>`);
  }

  /** Gives the baseline of its last row. */
  private addLegend(firstBaseline: number): number {
    let [x, y] = [10, firstBaseline];
    for (const { label, colour, dash, sign } of this.legend) {
      const width = 34 + label.length * LETTER_WIDTH;
      if (x > 10 && x + width > this.options.width) [x, y] = [10, y + LINE_HEIGHT];
      this.add([
        sign
          ? markup`<text x="${round(x + 6)}" y="${y}" fill="${this.colour(colour)}">${sign}</text>`
          : markup`<path d="M${round(x)} ${y - 4}h18" stroke="${this.colour(colour)}" stroke-width="2.5" stroke-dasharray="${dash ?? 'none'}"/>`,
        markup`<text x="${round(x + 23)}" y="${y}" fill="${this.palette.text}">${label}</text>`,
      ]);
      x += width;
    }
    return y;
  }
}
