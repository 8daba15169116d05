import type { costCurve } from '../cost-curve.js';
import { extentOf, padded } from '../figures/axes.js';
import { CONTENDER_TITLES } from '../figures/tables.js';
import { type Markup, markup } from './markup.js';
import { type PlotOptions, round, SvgPlot } from './svg-plot.js';

const DRAWN = ['model', 'alwaysLong'] as const;

export function costChart(curve: ReturnType<typeof costCurve>, options: PlotOptions): Markup {
  const { reach, simulated } = curve;
  const plot = new SvgPlot(options, [
    ...DRAWN.map((name, colour) => ({ label: CONTENDER_TITLES[name], colour })),
    { label: 'Simulated cost', colour: 2, dash: '2 3' },
  ]);
  const returns = DRAWN.flatMap((name) => curve[name].map((point) => point.return));
  const y = plot.yAxis(padded(extentOf(returns, [0])), 'fraction');
  const x = plot.xAxis([0, reach], 'fraction');
  const lines = DRAWN.map((name, colour) => {
    const points = curve[name].map((point) => `${round(x(point.spread))} ${round(y(point.return))}`);
    return markup`<path d="M${points.join('L')}" fill="none" stroke="${plot.colour(colour)}" stroke-width="1.5"/>`;
  });
  plot.add([
    markup`<path d="M${plot.across[0]} ${round(y(0))}H${plot.across[1]}" stroke="${plot.palette.faint}"/>`,
    markup`<path d="M${round(x(simulated))} ${plot.upward[0]}V${plot.upward[1]}" stroke="${plot.colour(2)}" stroke-dasharray="2 3"/>`,
    lines.reverse(),
  ]);
  return plot.finish();
}
