import { percent } from '../../core/number-format.js';
import { ENDINGS } from '../../forecast/portfolio-record.js';
import { type Note, noteOnStaleOpens } from '../notes.js';
import { listOf } from '../sentence.js';
import type { Caution } from '../verdict.js';
import type { PortfolioContest } from './portfolio-contest.js';
import type { JudgedSecurity, PortfolioView } from './portfolio-verdict.js';
import type { Rankings } from './rank-scores.js';

/** With a larger share of bars that no other security's came with, there is too little to compare. */
const MOST_LONE_BARS = 0.5;
const FEWEST_BARS = 20;
/** With no bar for longer, at the end, a security is not just on holiday. */
const LONGEST_HOLIDAY = 5;
const MOST_NAMED = 5;

/** The time in which one security had the portfolio to itself, before the others started, does not count. */
function alignmentCaution({ securities, firstBar, lastBar }: PortfolioView): Caution | undefined {
  let [all, lone] = [0, 0];
  for (let bar = firstBar; bar <= lastBar; bar++) {
    if (securities.filter(({ weight }) => !Number.isNaN(weight.at(bar))).length < 2) continue;
    const present = securities.filter(({ close }) => close.at(bar) > 0).length;
    all += present;
    if (present === 1) lone++;
  }
  if (all < FEWEST_BARS || lone <= MOST_LONE_BARS * all) return undefined;
  return {
    code: 'BARS_NOT_ALIGNED',
    message: `${percent(lone / all, 0)} of the bars came at a time when no other security had one, and nothing can be learned from those. Give the bars of one period the same time, or resample them.`,
  };
}

function named(symbols: readonly string[]): string {
  const more = symbols.length - MOST_NAMED;
  return listOf([...symbols.slice(0, MOST_NAMED), ...(more > 0 ? [`${more} more`] : [])]);
}

/** The bar is skipped, so no account here ever books the loss. */
function zeroCaution({ atZero }: PortfolioView): Caution | undefined {
  if (atZero.length === 0) return undefined;
  return {
    code: 'PRICE_AT_ZERO',
    message: `The price of ${named(atZero)} went to zero or less, but every return here stops at the last price above zero. If that was a failure, a real account lost all that it held there.`,
  };
}

export const portfolioCautions = (view: PortfolioView) => [alignmentCaution(view), zeroCaution(view)];

/** What can become of a security. */
const FATES = {
  zero: 'went to a price of zero or less',
  removed: 'left the portfolio',
  stopped: 'stopped trading',
  reopened: 'came back after a halt, whose move is booked',
  silent: 'had no bar lately',
  unseen: 'had no bar in history',
};

function fateOf(
  { close, ended }: JudgedSecurity,
  { firstBar, lastBar }: PortfolioView,
): keyof typeof FATES | undefined {
  let [lastClose, lastEnd, ending] = [0, 0, 0];
  for (let bar = firstBar; bar <= lastBar; bar++) {
    if (ended.at(bar)) [lastEnd, ending] = [bar, ended.at(bar)];
    if (close.at(bar) > 0) lastClose = bar;
  }
  if (ending === ENDINGS.removed) return 'removed';
  if (lastClose === 0) return 'unseen';
  if (lastEnd > lastClose) return 'stopped';
  if (lastBar - lastClose > LONGEST_HOLIDAY) return 'silent';
  return ending === ENDINGS.halted ? 'reopened' : undefined;
}

function noteOnSurvivors(view: PortfolioView): string {
  const { securities, symbols, atZero } = view;
  const fates = securities.map((columns, index) => (atZero.includes(symbols[index]) ? 'zero' : fateOf(columns, view)));
  const told = Object.entries(FATES).flatMap(([fate, text]) => {
    const those = symbols.filter((_, index) => fates[index] === fate);
    return those.length > 0 ? `${named(those)} ${text}` : [];
  });
  const sale = fates.some((fate) => fate === 'removed' || fate === 'stopped' || fate === 'zero')
    ? ' A holding that ended counts as sold at its last close, which a failed one seldom fetches.'
    : '';
  const facts =
    told.length > 0
      ? `Of ${securities.length} ${securities.length === 1 ? 'security' : 'securities'}, ${told.join('; ')}.${sale}`
      : `${securities.length === 1 ? 'The security' : `All ${securities.length} securities`} lasted to the end.`;
  return `${facts} A list that was chosen with hindsight holds survivors, which flatters every return here, and most of all that of buying losers.`;
}

export function portfolioNotes(contest: PortfolioContest, { portfolio, momentum }: Rankings, common: Note[]): Note[] {
  return [
    noteOnSurvivors(contest.view),
    ...common,
    portfolio.bars > 0 && momentum.bars === 0 && 'With less than a year of history, 12-month momentum has no opinion.',
    noteOnStaleOpens(contest),
  ];
}
