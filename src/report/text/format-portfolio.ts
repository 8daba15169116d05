import { escapeControls } from '../../core/escape-controls.js';
import type { PortfolioVerdict } from '../../verdict/portfolio/portfolio-verdict.js';
import { paragraphsOf } from '../../verdict/sentence.js';
import { doubtsReturns } from '../figures/glance.js';
import { outlookTable, securityOutlooksTable } from '../figures/outlook-table.js';
import { describePayoff, payoffOf } from '../figures/payoff.js';
import { factorTables, holdingsTable, rivalsTable } from '../figures/portfolio-tables.js';
import type { Table } from '../figures/tables.js';
import type { PortfolioStanding } from '../standing-of.js';
import { columnAligner } from './fit-table.js';
import { LINE_WIDTH, wrap } from './wrap.js';

/** Names that would make a line too long lose their middle, since they often differ only at an end. */
export function tableText({ caption, head, rows, note }: Table): string {
  const lines = head ? [head, ...rows] : rows;
  const named = lines.map(([name, ...cells]) => [escapeControls(name).replace(/\s/g, ' '), ...cells]);
  const widestName = Math.max(...named.map(([name]) => name.length));
  const room = Math.max(8, LINE_WIDTH - (columnAligner(named)(named[0]).length - widestName));
  const half = Math.floor((room - 1) / 2);
  const fitted = named.map(([name, ...cells]) => [
    name.length > room ? `${name.slice(0, half)}~${name.slice(-half)}` : name,
    ...cells,
  ]);
  return [caption, ...fitted.map(columnAligner(fitted)), note && wrap(note)].filter(Boolean).join('\n');
}

/** What to hold comes first, then `more` paragraphs such as the orders, and then how far to trust it. */
export function formatPortfolio(
  summary: PortfolioStanding & { seed: number; newBars?: number; verdict: Omit<PortfolioVerdict, 'level' | 'trials'> },
  more: readonly string[] = [],
): string {
  const { date, bars, newBars, seed, verdict } = summary;
  const { length } = Object.keys(summary.securities);
  const news = newBars === undefined ? '' : ` (${newBars || 'none'} new)`;
  const heading = `${date ?? 'No bars yet'}: ${length} ${length === 1 ? 'security' : 'securities'}, ${bars} bars${news}, seed ${seed}`;
  const sentences = paragraphsOf(`Verdict: ${verdict.sentence}`);
  return [
    wrap(heading),
    tableText(holdingsTable(summary)),
    ...more,
    ...(verdict.evidence
      ? [wrap(`Has it paid? ${describePayoff(payoffOf(verdict.evidence), doubtsReturns(verdict.cautions))}.`)]
      : []),
    ...sentences.map(wrap),
    ...(verdict.evidence ? [tableText(rivalsTable(verdict.evidence))] : []),
    ...(verdict.evidence && summary.hasFixedRule ? factorTables(verdict.evidence).map(tableText) : []),
    ...verdict.notes.map((note) => wrap(`Note: ${note}`)),
  ].join('\n\n');
}

/** What `--ahead` prints, for a model or a portfolio. */
export function formatOutlook(subject: Parameters<typeof outlookTable>[0], bars: number): string {
  const outlook = subject.outlook(bars);
  const whole = outlookTable({ outlook: () => outlook }, [bars]);
  if (!whole || !outlook) return 'No outlook yet: it is still warming up.';
  return [whole, ...('securities' in outlook ? [securityOutlooksTable(outlook, bars)] : [])]
    .map(tableText)
    .join('\n\n');
}
