import { decimal, formatPValue, NOT_AVAILABLE, percent } from '../../core/number-format.js';
import { CONTENDER_NAMES, CONTENDERS, distinctNeutral, excessesOf, returnMeasure } from '../../verdict/contenders.js';
import { paragraphsOf } from '../../verdict/sentence.js';
import type { Verdict, VerdictEvidence } from '../../verdict/verdict.js';
import { columnAligner, type Row } from './column-aligner.js';

const table = (rows: readonly Row[]) => rows.map(columnAligner(rows)).join('\n');

function contendersTable(evidence: VerdictEvidence): string {
  const { contenders } = evidence;
  const returns = returnMeasure([contenders.alwaysLong]);
  const row = (name: string, result: Omit<typeof contenders.model, 'accuracy'>, accuracy?: number) => [
    name,
    percent(accuracy),
    percent(returns.of(result)),
    decimal(result.sharpeRatio),
    percent(result.maxDrawdown),
    String(result.transactions),
  ];
  return table([
    ['', 'Right', returns.title, 'Annual Sharpe', 'Max drawdown', 'Transactions'],
    ...CONTENDERS.map((name) => row(CONTENDER_NAMES[name], contenders[name], contenders[name].accuracy)),
    ...distinctNeutral(evidence).map((neutral) => row(neutral.name, neutral)),
  ]);
}

function describeTest(test: { statistic: number; pValue: number } | null): string {
  return test ? `z = ${decimal(test.statistic)}, ${formatPValue(test.pValue)}` : NOT_AVAILABLE;
}

function testLines(evidence: VerdictEvidence, { level, trials }: Verdict): string {
  const { deflatedSharpe, breakEvenSpread, returnByFill } = evidence;
  const per = evidence.returnsPer === 'year' ? ' a year' : '';
  const confidence = `${Number((100 - 100 * level).toFixed(4))}%`;
  const spread = (value: number | null) => (value === null ? 'none' : percent(value, 4));
  const lines = [
    ['Direction (Pesaran-Timmermann)', describeTest(evidence.pesaranTimmermann)],
    ['Price (Diebold-Mariano)', `${describeTest(evidence.dieboldMariano)} against no change`],
    ...excessesOf(evidence).map(({ name, excess }) => {
      const interval = excess && `${confidence} interval ${percent(excess.low)} to ${percent(excess.high)}`;
      return [`Excess over ${name}`, excess ? `${percent(excess.estimate)}${per} (${interval})` : NOT_AVAILABLE];
    }),
    ['Deflated Sharpe', `${decimal(deflatedSharpe?.probability, 3)} given ${trials} trial${trials === 1 ? '' : 's'}`],
    [
      'Break-even spread',
      `${spread(breakEvenSpread.againstCash)} against cash, ${spread(breakEvenSpread.againstAlwaysLong)} against buy-and-hold`,
    ],
    [
      `Return${per} if filled`,
      `${percent(returnByFill.close)} at the close, ${percent(returnByFill.nextOpen)} at the next open, ${percent(returnByFill.nextClose)} a bar late`,
    ],
  ];
  const width = Math.max(...lines.map(([label]) => label.length));
  return lines.map(([label, text]) => `${label.padEnd(width)}  ${text}`).join('\n');
}

function periodsTable({ periods }: VerdictEvidence): string {
  const returns = returnMeasure(periods.map(({ contenders }) => contenders.alwaysLong));
  return table([
    [`${returns.title}, by period`, ...CONTENDERS.map((name) => CONTENDER_NAMES[name]), 'Right', 'Adjusted p'],
    ...periods.map(({ from, to, contenders, adjustedPValue }) => [
      `${from} to ${to}`,
      ...CONTENDERS.map((name) => percent(returns.of(contenders[name]))),
      percent(contenders.model.accuracy),
      adjustedPValue !== null && adjustedPValue < 0.001 ? '<0.001' : decimal(adjustedPValue, 3),
    ]),
  ]);
}

/** The verdict as text for a terminal, with no line break at its end. */
export function formatVerdict(verdict: Verdict): string {
  const { sentence, evidence, notes, cautions } = verdict;
  const details = evidence && [
    `${evidence.lastBar - evidence.firstBar} bars from ${evidence.from} to ${evidence.to}, after costs`,
    contendersTable(evidence),
    testLines(evidence, verdict),
    periodsTable(evidence),
  ];
  const remarks = notes.map((note) => `Note: ${note}`).join('\n');
  const ruin = details && cautions.find(({ code }) => code === 'RUINED')?.message;
  const lines = paragraphsOf(sentence).join('\n');
  return [ruin, ...(details ?? []), remarks, `Verdict: ${lines}`].filter(Boolean).join('\n\n');
}
