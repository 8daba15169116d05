import { quantile } from 'simple-statistics';
import type { Column } from '../../core/history.js';
import { drawdownsOf } from '../../dataseries/windows/drawdown.js';
import { interestBetween } from '../../simulation/interest.js';
import { LEAST_GROWTH, MONTHS } from '../figures/axes.js';
import { decimal, formatDate, formatValue, percent } from '../figures/format.js';
import { DOWN, UP } from '../figures/palette.js';
import { monthlyReturns, rollingSharpe, worstDrawdowns, type YearOfReturns } from '../figures/wealth-figures.js';
import { type Content, type Markup, markup } from './markup.js';
import { FULL_WIDTH, figure, remark, section, table } from './page.js';
import { type Line, type TimeChart, timeChart } from './svg-charts.js';

/** Of the colour, in per cent. Text stays readable on it in both themes. */
const DEEPEST_TINT = 50;

const inPerCent = (value = Number.NaN) =>
  Number.isNaN(value) ? '' : decimal(100 * value, Math.abs(value) < 10 ? 1 : 0);

/** A heat map of returns, with a row for each year and that of its benchmark at its end. */
function monthMap(years: readonly YearOfReturns[], held: readonly YearOfReturns[]): Markup {
  const sizes = years.flatMap(({ months }) => months.filter(Boolean).map(Math.abs));
  // One wild month must not leave all the others pale.
  const full = sizes.length > 0 ? quantile(sizes, 0.95) : 1;
  const cell = (value: number) => {
    const tint = Math.round(DEEPEST_TINT * Math.min(1, Math.abs(value) / full));
    if (!tint) return markup`<td>${inPerCent(value)}</td>`;
    return markup`<td style="background:color-mix(in srgb,var(--series-${value > 0 ? UP : DOWN}) ${tint}%,transparent)">${inPerCent(value)}</td>`;
  };
  const head = ['', ...MONTHS, 'Year', 'Rival'].map((name) => markup`<th scope="col">${name}</th>`);
  const rows = years.map(
    ({ year, months, total }) =>
      markup`<tr><th scope="row">${year}</th>${months.map(cell)}<td><b>${inPerCent(total)}</b></td><td>${inPerCent(held.find((one) => one.year === year)?.total)}</td></tr>`,
  );
  return markup`<div class="table"><table class="heat"><thead><tr>${head}</tr></thead><tbody>${rows}</tbody></table></div>`;
}

const WORST_DRAWDOWNS = 5;
/** In the order of a track record's runs. */
const LOOKS = [
  { colour: 0 },
  { colour: 1 },
  { colour: 2, dash: '1 3' },
  { colour: 3, dash: '5 3' },
  { colour: 4, dash: '8 3' },
  { colour: 5, dash: '3 3' },
];

/** One way of investing. Place i of its wealth is the i-th of the bars that the verdict judged. */
export interface Run {
  label: string;
  wealth: number[];
}

interface Judged extends Pick<TimeChart, 'fromBar' | 'toBar' | 'wallTimeAt'> {
  /** The advice, its benchmark, and then any other rivals. */
  runs: Run[];
  barsPerYear: number;
  cashIndex: Column;
}

/** The parts of a tear sheet that a model and a portfolio share: what following the advice came to. */
export class TrackRecord {
  constructor(private readonly judged: Judged) {}

  /** The bars over which figures roll. */
  get window(): number {
    const { fromBar, toBar } = this.judged;
    return [1000, 250].find((bars) => toBar - fromBar >= (bars > 250 ? 10 : 4) * bars) ?? 50;
  }

  chart(width: number, height: number, lines: Line[], extra?: Partial<TimeChart>): Content {
    const { fromBar, toBar, wallTimeAt } = this.judged;
    return figure(width, height, (plot) => timeChart(lines, { ...plot, fromBar, toBar, wallTimeAt, ...extra }));
  }

  growth(): Content {
    const { runs } = this.judged;
    const lines = this.linesOf(runs, 'ratio', (wealth) => wealth.map((now) => Math.max(LEAST_GROWTH, now / wealth[0])));
    const isCut = runs.some(({ wealth }) => wealth.some((now) => now <= LEAST_GROWTH * wealth[0]));
    const [own, benchmark] = runs;
    return section(
      'Equity beside the rivals',
      remark(
        `What 1 grew to by following each one, after costs. The scale is logarithmic, so equal slopes are equal returns.${isCut ? ` A line on the floor has lost ${percent(1 - LEAST_GROWTH)} or more.` : ''}`,
      ),
      own.wealth.at(-1) === benchmark.wealth.at(-1) &&
        remark(
          `The advice did the same as ${benchmark.label.toLowerCase()}, so here and below one line covers the other.`,
        ),
      this.chart(FULL_WIDTH, 340, lines, { isLog: true, reference: 1 }),
    );
  }

  drawdowns(): Content {
    const { runs, fromBar, wallTimeAt } = this.judged;
    const [{ wealth }] = runs;
    const [own, held] = this.linesOf(runs.slice(0, 2), 'fraction', (all) => drawdownsOf(all).map((depth) => 0 - depth));
    const last = wealth.length - 1;
    const worst = worstDrawdowns(wealth, WORST_DRAWDOWNS);
    const date = (place: number) => formatDate(wallTimeAt(fromBar + place));
    const rows = worst.map(({ peak, trough, recovery, depth }) => [
      date(peak),
      formatValue(-depth, 'fraction'),
      date(trough),
      recovery === undefined ? (wealth[last] > 0 ? 'Not yet' : 'Ruined') : date(recovery),
      decimal((recovery ?? last) - peak, 0),
    ]);
    const shaded = worst.map(({ peak, recovery = last }) => [fromBar + peak, fromBar + recovery]);
    return section(
      'Drawdown',
      remark(
        `How far wealth stood below its highest so far.${rows.length > 0 ? " The advice's worst are shaded." : ''}`,
      ),
      this.chart(FULL_WIDTH, 220, [{ ...own, isFilled: true }, held], { shaded }),
      rows.length > 0 &&
        table({ caption: 'The worst drawdowns', head: ['Peak', 'Fall', 'Low', 'Regained', 'Bars'], rows }),
    );
  }

  months(): Content {
    const { runs, fromBar, wallTimeAt } = this.judged;
    const [own, held] = runs.slice(0, 2).map(({ wealth }) => monthlyReturns(wealth, (at) => wallTimeAt(fromBar + at)));
    const count = own.flatMap((year) => year.months.filter(Number.isFinite)).length;
    return (
      count > 1 &&
      section(
        'Return by month',
        remark(
          `In per cent after costs, with the year of ${runs[1].label.toLowerCase()} as the rival. The first and last month and year may be parts.`,
        ),
        monthMap(own, held),
      )
    );
  }

  rollingSharpe(width: number): Content {
    const { runs, barsPerYear, fromBar } = this.judged;
    const interestAt = (place: number) => interestBetween(this.judged, fromBar + place - 1, fromBar + place);
    const ratios = this.linesOf(runs.slice(0, 2), 'ratio', (wealth) =>
      rollingSharpe(wealth, this.window, barsPerYear, interestAt),
    );
    return section(
      'Rolling Sharpe',
      remark(
        `Return above that of cash, for its risk, over the last ${decimal(this.window, 0)} bars, as a yearly ratio.`,
      ),
      this.chart(width, 240, ratios, { reference: 0 }),
    );
  }

  private linesOf(runs: Run[], unit: Line['unit'], convert: (wealth: number[]) => Line['values']): Line[] {
    return runs.map(({ label, wealth }, place) => ({ ...LOOKS[place], label, unit, values: convert(wealth) }));
  }
}
