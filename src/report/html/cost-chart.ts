import type { Contest } from '../../verdict/contest.js';
import { yearsBetween } from '../../verdict/periods.js';
import { growthOf } from '../../verdict/sample.js';
import type { VerdictEvidence } from '../../verdict/verdict.js';
import { extentOf, padded } from '../figures/axes.js';
import { CONTENDER_TITLES } from '../figures/tables.js';
import { type Markup, markup } from './markup.js';
import { type PlotOptions, round, SvgPlot } from './svg-plot.js';

const STEPS = 10;
/** The curve reaches at least so far, and goes on to each break-even spread below the most. */
const REACH = { least: 0.002, most: 0.05 };

/** What the same advice would have returned at each spread, as the only cost. Per year where the verdict's returns are. */
export function costCurve(contest: Contest, { breakEvenSpread, returnsPer, firstBar, lastBar }: VerdictEvidence) {
  const { spread, slippage, variableFee, costUnit } = contest.settings;
  const price = costUnit === 'fraction' ? 1 : contest.view.columns.close.at(lastBar);
  // Slippage and fees are paid on the way in and on the way out, and a spread once in all.
  const simulated = (spread + 2 * slippage) / price + 2 * variableFee;
  const crossings = Object.values(breakEvenSpread).filter((at) => at !== null && at < REACH.most) as number[];
  const reach = Math.max(REACH.least, ...[simulated, ...crossings].map((at) => 1.3 * at));
  const periods = returnsPer === 'year' ? yearsBetween(contest.view, firstBar, lastBar) : 1;
  const pointsOf = (run: Contest['contenders']['model']) => {
    // Each point takes a pass over history, and what trades only once gives a straight line.
    const steps = run.transactions > 1 ? STEPS : 1;
    return Array.from({ length: steps + 1 }, (_, step) => {
      const spread = (reach * step) / steps;
      return { spread, return: Math.max(0, growthOf(contest.tradeAtSpread(run, spread))) ** (1 / periods) - 1 };
    });
  };
  const { model, alwaysLong } = contest.contenders;
  return { simulated, reach, model: pointsOf(model), alwaysLong: pointsOf(alwaysLong) };
}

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
