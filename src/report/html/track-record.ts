import { drawdownsOf } from '../../dataseries/windows/drawdown.js';
import type { Forecaster } from '../../model/forecaster.js';
import { CONTENDERS, distinctNeutral, isSimplyHolding } from '../../verdict/contenders.js';
import { Contest } from '../../verdict/contest.js';
import type { VerdictEvidence } from '../../verdict/verdict.js';
import { costCurve } from '../cost-curve.js';
import { LEAST_GROWTH } from '../figures/axes.js';
import { decimal, formatDate, formatValue, percent, words } from '../figures/format.js';
import { monthlyReturns } from '../figures/monthly-returns.js';
import { rollingSharpe } from '../figures/rolling-sharpe.js';
import { CONTENDER_TITLES } from '../figures/tables.js';
import { worstDrawdowns } from '../figures/worst-drawdowns.js';
import { readColumn } from '../readings.js';
import { costChart } from './cost-chart.js';
import type { Content } from './markup.js';
import { monthMap } from './month-map.js';
import { FULL_WIDTH, figure, HALF_WIDTH, pair, remark, section, table } from './page.js';
import { type Line, type TimeChart, timeChart } from './svg-charts.js';

const WORST_DRAWDOWNS = 5;
const LOOKS = {
  model: { colour: 0 },
  alwaysLong: { colour: 1 },
  repeatLastMove: { colour: 2, dash: '1 3' },
  ar1: { colour: 3, dash: '5 3' },
};

/** The bars that the verdict judged. Place i of every list is the i-th of them. */
interface Judged {
  model: Forecaster;
  evidence: VerdictEvidence;
  contest: Contest;
  wallTimeAt(place: number): number;
  chart(width: number, height: number, lines: Line[], extra?: Partial<TimeChart>): Content;
}

/** A line for the model and one for buy-and-hold. */
function besideHolding({ contest }: Judged, unit: Line['unit'], convert: (wealth: number[]) => Line['values']): Line[] {
  return (['model', 'alwaysLong'] as const).map((name) => ({
    ...LOOKS[name],
    label: CONTENDER_TITLES[name],
    unit,
    values: convert(contest.contenders[name].wealth),
  }));
}

function growth({ contest, evidence, chart }: Judged): Content {
  const runs = [
    ...CONTENDERS.map((name) => ({ ...LOOKS[name], label: CONTENDER_TITLES[name], ...contest.contenders[name] })),
    ...distinctNeutral(evidence).map(({ name }) => ({ colour: 4, label: words(name), ...contest.neutral })),
  ];
  const lines = runs.map(({ wealth = [], ...look }) => ({
    ...look,
    unit: 'ratio' as const,
    values: wealth.map((now) => Math.max(LEAST_GROWTH, now / wealth[0])),
  }));
  const isCut = lines.some(({ values }) => values.includes(LEAST_GROWTH));
  return section(
    'Equity beside the rivals',
    remark(
      `What 1 grew to by following each one, after costs. The scale is logarithmic, so equal slopes are equal returns.${isCut ? ` A line on the floor has lost ${percent(1 - LEAST_GROWTH)} or more.` : ''}`,
    ),
    isSimplyHolding(evidence) &&
      remark('The model simply held, so here and below its line covers that of buy-and-hold.'),
    chart(FULL_WIDTH, 340, lines, { isLog: true, reference: 1 }),
  );
}

function drawdowns(judged: Judged): Content {
  const { contest, evidence, chart, wallTimeAt } = judged;
  const { wealth } = contest.contenders.model;
  const [own, held] = besideHolding(judged, 'fraction', (levels) => drawdownsOf(levels).map((depth) => 0 - depth));
  const last = wealth.length - 1;
  const worst = worstDrawdowns(wealth, WORST_DRAWDOWNS);
  const date = (place: number) => formatDate(wallTimeAt(place));
  const rows = worst.map(({ peak, trough, recovery, depth }) => [
    date(peak),
    formatValue(-depth, 'fraction'),
    date(trough),
    recovery === undefined ? (wealth[last] > 0 ? 'Not yet' : 'Ruined') : date(recovery),
    decimal((recovery ?? last) - peak, 0),
  ]);
  const shaded = worst.map(({ peak, recovery = last }) => [peak, recovery].map((place) => evidence.firstBar + place));
  return section(
    'Drawdown',
    remark(`How far wealth stood below its highest so far.${rows.length > 0 ? " The model's worst are shaded." : ''}`),
    chart(FULL_WIDTH, 220, [{ ...own, isFilled: true }, held], { shaded }),
    rows.length > 0 &&
      table({ caption: 'The worst drawdowns', head: ['Peak', 'Fall', 'Low', 'Regained', 'Bars'], rows }),
  );
}

function months({ contest: { contenders }, wallTimeAt }: Judged): Content {
  const [own, held] = [contenders.model, contenders.alwaysLong].map(({ wealth }) => monthlyReturns(wealth, wallTimeAt));
  const count = own.flatMap((year) => year.months.filter(Number.isFinite)).length;
  return (
    count > 1 &&
    section(
      'Return by month',
      remark("The model's, in per cent after costs. The first and last month and year may be parts."),
      monthMap(own, held),
    )
  );
}

function rolling(judged: Judged): Content {
  const { model, evidence, chart } = judged;
  const { firstBar, lastBar } = evidence;
  const bars = [1000, 250].find((window) => lastBar - firstBar >= (window > 250 ? 10 : 4) * window) ?? 50;
  const barsPerYear = model.trading.calendar.barsPer('year');
  const ratios = besideHolding(judged, 'ratio', (wealth) => rollingSharpe(wealth, bars, barsPerYear));
  const values = readColumn(model, { name: 'forecast.accuracy', params: { period: { bars } } }, firstBar, lastBar);
  const window = `the last ${decimal(bars, 0)} bars`;
  return pair(
    section(
      'Rolling Sharpe',
      remark(`Return for its risk over ${window}, as a yearly ratio.`),
      chart(HALF_WIDTH, 240, ratios, { reference: 0 }),
    ),
    section(
      'Rolling accuracy',
      remark(`The share of right directions over ${window}.`),
      chart(HALF_WIDTH, 240, [{ label: 'Model', colour: 0, unit: 'fraction', values }], { reference: 0.5 }),
    ),
  );
}

function exposureAndCost({ contest, evidence, chart }: Judged): Content {
  const { exposures } = contest.contenders.model;
  const share = (side: number) =>
    percent(exposures.filter((exposure) => Math.sign(exposure) === side).length / exposures.length, 0);
  const line = { label: 'Share of wealth', colour: 0, unit: 'fraction', values: exposures, isFilled: true } as const;
  const curve = costCurve(contest, evidence);
  return pair(
    section(
      'Advised exposure',
      remark(
        `Long ${share(1)} of the time, short ${share(-1)} and out ${share(0)}. Averaged where bars are too many to draw.`,
      ),
      chart(HALF_WIDTH, 240, [{ ...line, isAveraged: true }], { reference: 0 }),
    ),
    section(
      'Return against cost',
      remark(
        `The same trades' return${evidence.returnsPer === 'year' ? ' a year' : ''}, by what buying and selling again costs in all. A fixed fee is left out.`,
      ),
      figure(HALF_WIDTH, 240, (plot) => costChart(curve, plot)),
    ),
  );
}

/** The tear sheet: what following the model came to, over the bars that its verdict judged. */
export function trackRecord(model: Forecaster, evidence: VerdictEvidence): Content {
  const { firstBar: fromBar, lastBar: toBar } = evidence;
  const judged: Judged = {
    model,
    evidence,
    contest: new Contest(model.verdictView, fromBar),
    wallTimeAt: (place) => model.wallTimeAt(fromBar + place),
    chart: (width, height, lines, extra) =>
      figure(width, height, (plot) =>
        timeChart(lines, { ...plot, fromBar, toBar, wallTimeAt: (bar) => model.wallTimeAt(bar), ...extra }),
      ),
  };
  return [growth, drawdowns, months, rolling, exposureAndCost].map((part) => part(judged));
}
