import { decimal, formatPValue, percent, signedPercent } from '../../core/number-format.js';
import { returnMeasure } from '../../verdict/contenders.js';
import {
  contendersOf,
  PORTFOLIO_CONTENDER_NAMES,
  type PortfolioContender,
} from '../../verdict/portfolio/contenders.js';
import type { PortfolioEvidence } from '../../verdict/portfolio/portfolio-verdict.js';
import type { PortfolioStanding } from '../standing-of.js';
import { asSentence } from './advice.js';
import { words } from './format.js';
import { horizonRows, type Table } from './tables.js';

// In plain ASCII, for a terminal and a page alike.

const NONE = '-';
const DATES_LISTED = 8;

type Security = PortfolioStanding['securities'][string];

/** To five digits of the close, and at least its cents. */
function priceText(price: number, close: number): string {
  if (close < 1e-4 || close >= 1e7) return price.toExponential(3);
  return price.toFixed(Math.max(2, 4 - Math.floor(Math.log10(close))));
}

const shown = (value: number | null, format: (value: number) => string) => (value === null ? NONE : format(value));
const change = (value: number) => signedPercent(Math.abs(value) < 5e-5 ? 0 : value, 2);

function figuresOf({ close, expectedReturn, interval, weight }: Security): string[] {
  return [
    percent(weight, 2),
    shown(close, (price) => priceText(price, price)),
    shown(expectedReturn, change),
    close && interval ? `${priceText(interval.low, close)} to ${priceText(interval.high, close)}` : NONE,
  ];
}

/** Such as "Hold 7 of 10 securities". */
export function describeHoldings({ securities }: PortfolioStanding): string {
  const weights = Object.values(securities).map(({ weight }) => weight);
  const [long, short] = [1, -1].map((side) => weights.filter((weight) => Math.sign(weight) === side).length);
  if (long + short === 0) return 'Stay out';
  return `Hold ${long}${short > 0 ? ` and short ${short}` : ''} of ${weights.length} ${weights.length === 1 ? 'security' : 'securities'}`;
}

const DUE = 'A trade is due: bring each holding to its weight, whether or not that has changed.';
const NOT_DUE = 'No trade is due: an account that follows these weights stays as it is.';

/**
 * The largest weight comes first, and of equal ones the best score. It shows no change of weight, which would be taken
 * for an order and leaves out what prices have done to a holding.
 */
export function holdingsTable({ securities, date, cash, isTradeDue, reason }: PortfolioStanding): Table {
  const sorted = Object.entries(securities).sort(
    ([, one], [, other]) => Math.round(1e9 * (other.weight - one.weight)) || (other.score ?? 0) - (one.score ?? 0),
  );
  const isClosed = (security: Security) => security.date !== null && security.date !== date;
  const closed = sorted.filter(([, security]) => isClosed(security));
  const dates = closed.slice(0, DATES_LISTED).map(([symbol, security]) => `${symbol} ${security.date}`);
  const more = closed.length > DATES_LISTED ? `, and ${closed.length - DATES_LISTED} more` : '';
  return {
    caption: '',
    head: ['Symbol', 'Weight', 'Close', 'Expected', 'Range (9 in 10)'],
    rows: [
      ...sorted.map(([symbol, security]) => [isClosed(security) ? `${symbol}*` : symbol, ...figuresOf(security)]),
      ...(cash === 0 ? [] : [[cash < 0 ? '(borrowed)' : '(cash)', percent(cash, 2), '', '', '']]),
    ],
    note: `${reason ? `${asSentence(reason)} ` : ''}${isTradeDue ? DUE : NOT_DUE}${closed.length > 0 ? `\n* No bar on ${date}, so as of its last: ${dates.join(', ')}${more}.` : ''}`,
  };
}

const titleOf = (name: PortfolioContender) => words(PORTFOLIO_CONTENDER_NAMES[name]);
const correlation = (value: number | null) => shown(value, (known) => decimal(known, 3));

export function rivalsTable(evidence: PortfolioEvidence): Table {
  const { contenders, from, to } = evidence;
  const returns = returnMeasure([contenders.equalWeights]);
  return {
    caption: `After costs, from ${from} to ${to}`,
    head: ['', 'Rank corr.', returns.title, 'Sharpe', 'Drawdown', 'Orders'],
    rows: contendersOf(evidence).map((name) => {
      const result = contenders[name] as typeof contenders.portfolio;
      return [
        titleOf(name),
        correlation(result.rankCorrelation),
        shown(returns.of(result), percent),
        shown(result.sharpeRatio, decimal),
        percent(result.maxDrawdown),
        decimal(result.transactions, 0),
      ];
    }),
  };
}

export function periodsTable(evidence: PortfolioEvidence): Table {
  const { periods } = evidence;
  const names = contendersOf(evidence);
  const returns = returnMeasure(periods.map(({ contenders }) => contenders.equalWeights));
  return {
    caption: `${returns.title}, by period`,
    head: ['', ...names.map(titleOf), 'Rank corr.', 'Adjusted'],
    rows: periods.map(({ from, to, contenders, adjustedPValue }) => [
      `${from} to ${to}`,
      ...names.map((name) => shown(returns.of(contenders[name] as typeof contenders.portfolio), percent)),
      correlation(contenders.portfolio.rankCorrelation),
      shown(adjustedPValue, formatPValue),
    ]),
  };
}

export function testsTable(evidence: PortfolioEvidence): Table {
  const { rankCorrelation, returnGap, returnByFill, deflatedSharpe } = evidence;
  const per = evidence.returnsPer === 'year' ? ' a year' : '';
  const span = evidence.horizon ? `${evidence.horizon.bars} bars` : 'a bar';
  const rivals = contendersOf(evidence).filter((name) => name !== 'portfolio');
  const excesses = rivals.map((rival) => {
    const excess = evidence.excessReturn[rival];
    return [
      `Return${per} over ${PORTFOLIO_CONTENDER_NAMES[rival]}`,
      excess ? `${signedPercent(excess.estimate)} (${percent(excess.low)} to ${percent(excess.high)})` : NONE,
    ];
  });
  return {
    caption: 'Tests',
    rows: [
      ...horizonRows(evidence.horizon),
      ['Rank correlation', `${correlation(rankCorrelation.estimate)}, ${formatPValue(rankCorrelation.adjustedPValue)}`],
      [
        `Higher-ranked over lower-ranked, ${span}, before costs`,
        returnGap ? `${signedPercent(returnGap.estimate, 3)}, ${formatPValue(returnGap.adjustedPValue)}` : NONE,
      ],
      ['Bars away from neutral', percent(evidence.neutral.awayShare)],
      ...excesses,
      ['Deflated Sharpe', correlation(deflatedSharpe?.probability ?? null)],
      [`Return${per} if filled at the close`, shown(returnByFill.close, percent)],
      [`Return${per} if filled at the next open`, shown(returnByFill.nextOpen, percent)],
      [`Return${per} if filled a bar late`, shown(returnByFill.nextClose, percent)],
    ],
    note: 'Brackets hold 95% intervals.',
  };
}

/** The scores as a factor. Empty where there was nothing to rank. */
export function factorTables({ factor, horizon, returnsPer }: PortfolioEvidence): Table[] {
  const { byHorizon, returnByFifth, topFifthTurnover, turnover } = factor;
  if (byHorizon.length === 0) return [];
  const renewal =
    topFifthTurnover === null ? '' : `At each bar ${percent(topFifthTurnover)} of the highest fifth is new. `;
  return [
    {
      caption: 'Rank correlation of the score with later returns',
      head: ['Bars ahead', ...byHorizon.map((one) => String(one.horizon))],
      rows: [
        ['Correlation', ...byHorizon.map((one) => correlation(one.rankCorrelation))],
        ['Luck', ...byHorizon.map((one) => shown(one.pValue, formatPValue))],
      ],
    },
    {
      caption: `Return over ${horizon ? `${horizon.bars} bars` : 'the next bar'} by fifth of the score, before costs`,
      head: ['', 'Lowest', '2', '3', '4', 'Highest'],
      rows: [['Above the mean', ...returnByFifth.map((value) => shown(value, (known) => signedPercent(known, 3)))]],
      note: `${renewal}Turnover: the advised weights change by ${percent(turnover, 0)} of wealth${returnsPer === 'year' ? ' a year' : ''}, purchases and sales together.`,
    },
  ];
}
