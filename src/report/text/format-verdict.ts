import {
  decimal,
  formatBreakEven,
  formatPValue,
  NOT_AVAILABLE,
  percent,
  signedPercent,
} from '../../core/number-format.js';
import { benchmarksOf, CONTENDER_NAMES, CONTENDERS, excessesOf, returnMeasure } from '../../verdict/contenders.js';
import { paragraphsOf } from '../../verdict/sentence.js';
import type { Verdict, VerdictEvidence } from '../../verdict/verdict.js';
import { horizonRows } from '../figures/tables.js';
import { fitTable } from './fit-table.js';
import { labelled, wrap } from './wrap.js';

const RIVALS_NOTE =
  'repeat-last-move bets that the last move goes on. AR(1) forecasts each return from the one before, by a straight line fitted to the past.';
const TREND_NOTE = '12-month trend holds after a rising year, and looks again each month.';
const P_NOTE = 'p is how often luck alone would do as well.';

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
  return fitTable([
    ['', 'Right', returns.title, 'Sharpe', 'Drawdown', 'Transactions'],
    ...CONTENDERS.map((name) => row(CONTENDER_NAMES[name], contenders[name], contenders[name].accuracy)),
    ...benchmarksOf(evidence).map((benchmark) => row(benchmark.name, benchmark)),
  ]);
}

function describeTest(test: { statistic: number; pValue: number } | null, name: string): string {
  return `${test ? `${formatPValue(test.pValue)}, z = ${decimal(test.statistic)}` : NOT_AVAILABLE} (${name})`;
}

/** Each test under the question that it answers. */
function questions(evidence: VerdictEvidence, { level, trials }: Verdict): string {
  const { deflatedSharpe, breakEvenSpread, returnByFill } = evidence;
  const per = evidence.returnsPer === 'year' ? ' a year' : '';
  const confidence = `${Number((100 - 100 * level).toFixed(4))}%`;
  const spread = (value: number | null) => (value === null ? 'none' : formatBreakEven(value));
  const excesses = excessesOf(evidence).map(({ name, excess }) => [
    `  ${name}`,
    excess
      ? `${signedPercent(excess.estimate)}${per} (${confidence} interval ${percent(excess.low)} to ${percent(excess.high)})`
      : NOT_AVAILABLE,
  ]);
  const answered = (question: string, answer: string) => `${question}\n${labelled([['', answer]])}`;
  const ahead = horizonRows(evidence.horizon).map(([name, figure]) => [`  ${name}`, figure]);
  return [
    ...(evidence.horizon ? [`Does it foretell the moves over its horizon?\n${labelled(ahead)}`] : []),
    answered(
      `Does it call the ${evidence.horizon ? "next bar's " : ''}direction better than luck and drift?`,
      describeTest(evidence.pesaranTimmermann, 'Pesaran-Timmermann'),
    ),
    answered(
      'Is its forecast nearer to the next close than "no change" is?',
      describeTest(evidence.dieboldMariano, 'Diebold-Mariano'),
    ),
    `How much more did it earn than each rival?\n${labelled(excesses)}`,
    answered(
      `How sure is it that its Sharpe ratio is more than luck, given ${trials} trial${trials === 1 ? '' : 's'}?`,
      `${percent(deflatedSharpe?.probability)} (deflated Sharpe ratio)`,
    ),
    answered(
      'What spread would use up its gain?',
      `${spread(breakEvenSpread.againstCash)} against cash, ${spread(breakEvenSpread.againstAlwaysLong)} against buy-and-hold`,
    ),
    answered(
      `What does it earn${per} if its orders are filled later?`,
      `${percent(returnByFill.close)} at the close, ${percent(returnByFill.nextOpen)} at the next open, ${percent(returnByFill.nextClose)} a bar late`,
    ),
    P_NOTE,
  ].join('\n');
}

function periodsTable({ periods }: VerdictEvidence): string {
  const returns = returnMeasure(periods.map(({ contenders }) => contenders.alwaysLong));
  const table = fitTable([
    ['Period', 'model', 'hold', 'repeat', 'AR(1)', 'Right', 'p'],
    ...periods.map(({ from, to, contenders, adjustedPValue }) => [
      `${from} to ${to}`,
      ...CONTENDERS.map((name) => percent(returns.of(contenders[name]))),
      percent(contenders.model.accuracy),
      adjustedPValue !== null && adjustedPValue < 0.001 ? '<0.001' : decimal(adjustedPValue, 3),
    ]),
  ]);
  return `${returns.title} by period, with p adjusted for the number of periods\n${table}`;
}

/** The verdict's sentence, and each caution as a paragraph of its own. */
export function formatFinding({ sentence }: Pick<Verdict, 'sentence'>): string {
  return paragraphsOf(`Verdict: ${sentence}`).map(wrap).join('\n\n');
}

/** The figures behind the sentence, and the notes. Empty if there are none. */
export function formatEvidence(verdict: Verdict): string {
  const { evidence, notes } = verdict;
  const details = evidence && [
    [
      wrap(`${evidence.lastBar - evidence.firstBar} bars from ${evidence.from} to ${evidence.to}, after costs`),
      contendersTable(evidence),
      wrap(evidence.trend ? `${RIVALS_NOTE} ${TREND_NOTE}` : RIVALS_NOTE),
    ].join('\n'),
    questions(evidence, verdict),
    periodsTable(evidence),
  ];
  return [...(details ?? []), ...notes.map((note) => wrap(`Note: ${note}`))].join('\n\n');
}
