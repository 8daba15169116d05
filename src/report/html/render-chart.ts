import * as z from 'zod';
import { displayed } from '../../core/display.js';
import { AdaptiveMarketError } from '../../core/errors.js';
import { validate } from '../../core/validate.js';
import type { Distribution } from '../../dataseries/distribution.js';
import type { BarRange, SeriesColumn } from '../../dataseries/series-access.js';
import { layOutTable } from '../../dataseries/table.js';
import type { EnsembleMember } from '../../model/ensemble.js';
import type { Forecaster } from '../../model/forecaster.js';
import { extentOf } from '../figures/axes.js';
import { bucketEnds, bucketsOf } from '../figures/buckets.js';
import { formatDate, formatValue, seriesLabel } from '../figures/format.js';
import { describeDistribution, visibleBins } from '../figures/histogram.js';
import { asSeriesName, checkModel, describeSeries, readColumn } from '../readings.js';
import { histogramChart, type Line, timeChart } from './svg-charts.js';

const LEVELS = '▁▂▃▄▅▆▇█';
const MOST_LETTERS = 72;

/** The shape of some values as one line of text, with a dot where there are none. */
function sparkline(values: ArrayLike<number>): string {
  const ends = bucketEnds(1, values.length, Math.max(1, Math.ceil(values.length / MOST_LETTERS)));
  const points = bucketsOf((place) => values[place - 1], 1, ends).values;
  const [low, high] = extentOf(points) ?? [0, 0];
  const levelOf = (point: number) => Math.round(((LEVELS.length - 1) * (point - low)) / (high - low || 1));
  return points.map((point) => (point === null ? '·' : LEVELS[levelOf(point)])).join('');
}

/** The options of `renderChart` and `chart`. */
export interface ChartOptions extends BarRange {
  /** A heading above the legend. */
  title?: string;
  /** In pixels. Default: 800. */
  width?: number;
  /** In pixels. Default: 320. */
  height?: number;
  /** Whether an axis whose values are all above zero is logarithmic. Default: false. */
  log?: boolean;
  /** The colours. Default: `light`. */
  theme?: 'light' | 'dark';
}

const chartOptions = z.strictObject({
  title: z.string().optional(),
  width: z.int().min(200).max(10_000).default(800),
  height: z.int().min(120).max(10_000).default(320),
  log: z.boolean().default(false),
  theme: z.enum(['light', 'dark']).default('light'),
  fromBar: z.int().optional(),
  toBar: z.int().optional(),
});

function chooseSeries(model: Forecaster, column: SeriesColumn, colour: number) {
  const [{ name, params }] = layOutTable([column], () => undefined);
  const label = seriesLabel({ name, params, label: (column as { label?: string }).label });
  return { name, params, label, colour, ...describeSeries(model, { name, params }) };
}

function shapeOf({ label, unit, values }: Line): string {
  const [low, high] = (extentOf(values) ?? []).map((value) => formatValue(value, unit));
  const last = formatValue(Array.from(values).findLast(Number.isFinite), unit);
  return low ? `${label}: last ${last}, between ${low} and ${high}\n${sparkline(values)}` : `${label}: no values`;
}

/** The image, and what gives the same as lines of text. */
function draw(caller: string, model: unknown, series: SeriesColumn | readonly SeriesColumn[], options: ChartOptions) {
  checkModel(model, caller);
  const { log, ...plot } = validate(chartOptions, options, { code: 'DASHBOARD_INVALID_OPTION', noun: 'chart option' });
  const chosen = [series].flat().map((column, index) => chooseSeries(model, column, index));
  const histograms = chosen.filter(({ kind }) => kind === 'distribution').length;
  if (chosen.length === 0 || (histograms > 0 && histograms < chosen.length)) {
    throw new AdaptiveMarketError(
      'DASHBOARD_INVALID_CHART',
      'A chart takes one or more series over time, or one or more distributions. Give each kind a chart of its own.',
    );
  }
  if (histograms > 0) {
    const read = (name: string, params?: Record<string, unknown>): unknown => model.value(asSeriesName(name), params);
    const distributions = chosen.map((one) => ({ ...one, distribution: read(one.name, one.params) as Distribution }));
    const shapes = () =>
      distributions.map(({ label, unit, distribution }) =>
        distribution
          ? `${label}: ${describeDistribution(distribution, unit)}\n${sparkline(visibleBins(distribution).bins.map(({ count }) => count))}`
          : `${label}: no values`,
      );
    return { svg: histogramChart(distributions, plot).text, shapes };
  }
  const fromBar = Math.max(plot.fromBar ?? 1, model.firstBar);
  const toBar = Math.min(plot.toBar ?? Infinity, model.barCount);
  const lines = chosen.map((one) => ({ ...one, values: readColumn(model, one, fromBar, toBar) }));
  const wallTimeAt = (bar: number) => model.wallTimeAt(bar);
  const span = `${formatDate(wallTimeAt(fromBar))} to ${formatDate(wallTimeAt(toBar))}`;
  const shapes = () => [span, ...lines.map(shapeOf)];
  return { svg: timeChart(lines, { ...plot, fromBar, toBar, isLog: log, wallTimeAt }).text, shapes };
}

/**
 * Draws series as a standalone SVG image, for a file or a page. Numbers are lines over time, signals are 1, 0 or −1,
 * and distributions are histograms as they stand now.
 */
export function renderChart(
  model: Forecaster | EnsembleMember,
  series: SeriesColumn | readonly SeriesColumn[],
  options: ChartOptions = {},
): string {
  return draw('renderChart', model, series, options).svg;
}

/** The chart of `renderChart`, as a value that shows itself: as an image in Jupyter, and as text in `console.log`. */
export function chart(
  model: Forecaster | EnsembleMember,
  series: SeriesColumn | readonly SeriesColumn[],
  options: ChartOptions = {},
): { readonly svg: string } {
  const { svg, shapes } = draw('chart', model, series, options);
  const text = [options.title ?? [], shapes()].flat().join('\n');
  return displayed({ svg }, () => ({ text, svg }));
}
