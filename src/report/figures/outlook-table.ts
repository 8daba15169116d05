import { percent, signedPercent } from '../../core/number-format.js';
import type { Outlook, PortfolioOutlook } from '../../forecast/outlook/outlook.js';
import { describeRange } from './advice.js';
import type { Table } from './tables.js';

// In plain ASCII, for a terminal and a page alike.

/** A week, a month and a quarter of daily bars. */
const USUAL_SPANS = [5, 21, 63];

const spanName = (bars: number) => `${bars} bar${bars === 1 ? '' : 's'}`;

function cellsOf(outlook: Outlook | PortfolioOutlook): string[] {
  const spread = [signedPercent(outlook.expectedReturn, 2), percent(outlook.volatility, 2)];
  if ('interval' in outlook) return [...spread, describeRange(outlook.interval)];
  return [...spread, percent(outlook.valueAtRisk, 2), percent(outlook.expectedShortfall, 2)];
}

/** The spans that a page shows, with the one that was asked for among them. */
export function spansWith(ahead?: number): number[] {
  return [...new Set([...USUAL_SPANS, ahead ?? USUAL_SPANS[0]])].sort((one, other) => one - other);
}

/** A row for each span of bars. Undefined during warm-up. */
export function outlookTable(
  subject: { outlook(bars: number): Outlook | PortfolioOutlook | undefined },
  spans: readonly number[],
): Table | undefined {
  const outlooks = spans.flatMap((bars) => subject.outlook(bars) ?? []);
  if (outlooks.length === 0) return undefined;
  const isOne = 'interval' in outlooks[0];
  return {
    caption: '',
    head: ['Ahead', 'Expected', 'Volatility', ...(isOne ? ['Close (9 in 10)'] : ['Value at risk', 'Shortfall'])],
    rows: outlooks.map((outlook, row) => [spanName(spans[row]), ...cellsOf(outlook)]),
    note: isOne
      ? "The security's own return over the whole span, not per year."
      : 'Of the advised weights over the whole span, before costs. One time in twenty they lose the value at risk or more, and then the shortfall on average.',
  };
}

/** Each security of a portfolio's outlook. */
export function securityOutlooksTable({ securities }: PortfolioOutlook, bars: number): Table {
  return {
    caption: `Each security, ${spanName(bars)} ahead`,
    head: ['Symbol', 'Expected', 'Volatility', 'Close (9 in 10)'],
    rows: Object.entries(securities).map(([symbol, outlook]) => [
      symbol,
      ...(outlook ? cellsOf(outlook) : ['-', '-', '-']),
    ]),
  };
}
