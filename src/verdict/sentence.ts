import { decimal, formatPValue, percent } from '../core/number-format.js';
import { CONTENDER_NAMES, type Comparison, describeNeutral, isSimplyHolding, RIVALS } from './contenders.js';
import type { Cut } from './periods.js';
import type { Caution } from './verdict.js';

/** What the last third of the bars says about skill that the whole has shown. */
export type RecentSkill = 'confirmed' | 'unconfirmed' | 'faded';

/** What a finding rests on. */
export interface Grounds {
  readonly level: number;
  readonly trials: number;
  /** Adjusted for the trials. Undefined if nothing could be tested. */
  readonly pValue: number | undefined;
  /** Given only when the whole shows skill. */
  readonly recent: RecentSkill | undefined;
  readonly cautions: readonly Caution[];
  /** Where the last third begins. */
  cut(): Cut;
}

/** Leads each caution in a verdict's sentence, but that of ruin, which comes before all else. */
const CAUTION_LEAD = 'Caution:';

function listOf(rivals: (typeof RIVALS)[number][], conjunction: string): string {
  const names = rivals.map((rival) => CONTENDER_NAMES[rival]);
  return [names.slice(0, -1).join(', '), names.at(-1)].filter(Boolean).join(` ${conjunction} `);
}

function rivalsAhead({ contenders }: Comparison) {
  return RIVALS.filter((rival) => (contenders[rival].totalReturn ?? 0) > (contenders.model.totalReturn ?? 0));
}

/** Calling the direction is one thing, and earning more than a trivial rule is another. */
function worthBesideRivals(evidence: Comparison, areCostsReal: boolean): string {
  const { totalReturn, transactions } = evidence.contenders.model;
  const paid = areCostsReal ? 'after costs' : 'at the simulated costs';
  if (transactions === 0) return 'its signals made no trade';
  if (isSimplyHolding(evidence)) return 'its signals simply held';
  if (totalReturn === -1) return 'trading it lost everything';
  if ((totalReturn ?? 0) < 0) return `${paid} it lost money`;
  const ahead = rivalsAhead(evidence);
  if (ahead.length > 0) return `${paid} it earned less than ${listOf(ahead, 'and')}`;
  const near = RIVALS.filter((rival) => (evidence.excessReturn[rival]?.low ?? 1) <= 0);
  if (near.length > 0) return `${paid} it was not clearly ahead of ${listOf(near, 'or')}`;
  return areCostsReal
    ? 'after costs it was clearly ahead of all three rivals'
    : 'it led its rivals at costs that are too low';
}

/** With sizing, the question is whether it paid to leave neutral at all. */
function worthBesideNeutral(evidence: Comparison, areCostsReal: boolean): string | undefined {
  const { neutral, returnsPer } = evidence;
  if (!neutral) return undefined;
  const stance = `neutral (${describeNeutral(neutral.exposure)})`;
  if (neutral.awayShare === 0) return `the advice never left ${stance}`;
  const left = `the advice left ${stance} in ${neutral.awayShare < 0.01 ? 'under 1%' : percent(neutral.awayShare, 0)} of the bars`;
  if (!neutral.excessReturn)
    return `${left}, and ${evidence.contenders.model.totalReturn === -1 ? 'lost everything' : 'came through where staying there did not'}`;
  const { estimate, low, high } = neutral.excessReturn;
  const size = Math.abs(100 * estimate);
  const points = `${size < 0.1 ? 'under 0.1' : decimal(size, 1)} points${returnsPer === 'year' ? ' a year' : ''}`;
  const earned = `${left}, and ${areCostsReal ? 'after costs' : 'at the simulated costs'} earned ${points} ${estimate < 0 ? 'less' : 'more'} than staying there`;
  if (low <= 0 && high >= 0) return `${earned}, which is within luck`;
  const ahead = estimate > 0 ? rivalsAhead(evidence) : [];
  return ahead.length > 0 ? `${earned}, though less than ${listOf(ahead, 'and')}` : earned;
}

/** The comparison takes far longer than the rest, and is asked for only where it is told. */
export function findingText(
  { accuracy: share, isSized, comparison }: { accuracy: number; isSized: boolean; comparison(): Comparison },
  { pValue, trials, recent, cut, cautions }: Grounds,
): string {
  const areCostsReal = cautions.every(({ code }) => code !== 'COSTS_TOO_LOW');
  const sized = isSized ? worthBesideNeutral(comparison(), areCostsReal) : undefined;
  const end = sized ? `; ${sized}.` : '.';
  if (pValue === undefined)
    return `No evidence of skill: the calls or the prices changed direction too seldom to test${end}`;
  const accuracy = `${percent(share)} right`;
  const odds = `${formatPValue(pValue)}${trials > 1 ? ` given ${trials} trials` : ''}`;
  if (!recent)
    return `No evidence of skill: ${accuracy} is no better than chance and drift can explain (${odds})${end}`;
  const worth = sized ?? worthBesideRivals(comparison(), areCostsReal);
  if (recent === 'faded') {
    return `No evidence of skill since ${cut().label}, though there is over the whole run (${accuracy}, ${odds}), where ${worth}.`;
  }
  const doubt = recent === 'unconfirmed' ? `, which the bars since ${cut().label} alone do not confirm` : '';
  return `Evidence of skill in calling the direction (${accuracy}, ${odds})${doubt}; ${worth}.`;
}

/** So that one who shows nothing but the sentence still shows every caution. */
export function sentenceOf(finding: string, cautions: readonly Caution[]): string {
  const ruin = cautions.filter(({ code }) => code === 'RUINED').map(({ message }) => message);
  const others = cautions.filter(({ code }) => code !== 'RUINED').map(({ message }) => `${CAUTION_LEAD} ${message}`);
  return [...ruin, finding, ...others].join(' ');
}

/** A verdict's sentence with each caution apart. */
export function paragraphsOf(sentence: string): string[] {
  return sentence.split(new RegExp(` (?=${CAUTION_LEAD})`));
}
