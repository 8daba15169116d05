import { decimal, formatPValue, percent } from '../core/number-format.js';
import type { Backtest } from './backtest.js';
import { describeReturn } from './cautions.js';
import { CONTENDER_NAMES, type Comparison, describeNeutral, RIVALS, TREND_NAME } from './contenders.js';
import type { Contest } from './contest.js';
import type { Cut } from './periods.js';
import { growthOf } from './sample.js';
import type { Caution, HorizonEvidence, VerdictEvidence } from './verdict.js';

// A verdict says what to do, then whether that has paid, then whether the forecasts show skill, and then its cautions.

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

export interface Wording {
  readonly advice: string;
  readonly worth: string;
  /** Whether the forecasts never changed what was held. */
  readonly isUnused: boolean;
  readonly skill: {
    /** Follows "Evidence of skill". */
    readonly kind: string;
    readonly figure: string;
    /** Why the figure shows none. */
    readonly lack: string;
    readonly reservation?: string | false;
  };
}

type Result = Omit<VerdictEvidence['contenders']['model'], 'accuracy'>;

type Totals = readonly (readonly [name: string, totalReturn: number | null | undefined])[];

/** The advice beside what the user would hold without it. */
interface Match extends Record<'own' | 'neutral', Result> {
  readonly name: string;
  readonly awayShare: number;
  readonly excess: VerdictEvidence['excessReturn']['alwaysLong'];
  readonly trend: Result | null | undefined;
  rivals(): Totals;
  /** The start of the last third, if that shows no clear lead. */
  readonly noLeadSince?: string | undefined;
}

export function listOf(names: readonly string[], conjunction = 'and'): string {
  return [names.slice(0, -1).join(', '), names.at(-1)].filter(Boolean).join(` ${conjunction} `);
}

const areCostsReal = ({ cautions }: Grounds) => cautions.every(({ code }) => code !== 'COSTS_TOO_LOW');
const paidText = (grounds: Grounds) => (areCostsReal(grounds) ? 'after costs' : 'at the simulated costs');

function namesAhead(own: Result, rivals: Totals): string[] {
  return rivals.filter(([, total]) => (total ?? -1) > (own.totalReturn ?? 0)).map(([name]) => name);
}

function earningsText({ returnsPer }: Backtest, match: Match, grounds: Grounds): string {
  const { own, excess, noLeadSince } = match;
  const total = own.totalReturn ?? 0;
  if (!excess) return total === -1 ? 'lost everything' : 'came through where staying there did not';
  const size = Math.abs(100 * excess.estimate);
  const points = `${size < 0.01 ? 'under 0.01' : decimal(size, size < 1 ? 2 : 1)} points${returnsPer === 'year' ? ' a year' : ''}`;
  const earned = `${paidText(grounds)} earned ${points} ${excess.estimate < 0 ? 'less' : 'more'} than staying there`;
  if (excess.low <= 0 && excess.high >= 0) return `${earned}, which is within luck`;
  if (excess.estimate < 0) return earned;
  const ahead = listOf(namesAhead(own, match.rivals()));
  const isByRisk = (own.sharpeRatio ?? 0) < (match.neutral.sharpeRatio ?? -Infinity);
  const doubts = [
    isByRisk && 'only by taking more risk',
    noLeadSince && `not clearly since ${noLeadSince}`,
    ahead && `less than ${ahead}`,
  ].filter(Boolean);
  return doubts.length > 0 ? `${earned}, though ${doubts.join(', and ')}` : earned;
}

/** With sizing, the question is whether it paid to leave neutral at all. Advice that aims at a risk is judged by that too. */
export function worthBesideNeutral(backtest: Backtest, match: Match, grounds: Grounds): string {
  const { name, awayShare, own, neutral, trend } = match;
  if (awayShare === 0) return `the advice never left ${name}`;
  const total = own.totalReturn ?? 0;
  const share = awayShare < 0.01 ? 'under 1%' : percent(awayShare, 0);
  const { volatilityTarget, maxExposure } = backtest.history.settings.sizing;
  const aimsAtRisk = trend || volatilityTarget > 0 || maxExposure > 1;
  const others = [`${decimal(neutral.sharpeRatio)} for neutral`, `${decimal(trend?.sharpeRatio)} for ${TREND_NAME}`];
  const known = others.filter((_, index) => typeof [neutral, trend][index]?.sharpeRatio === 'number');
  return [
    `the advice left ${name} in ${share} of the bars, and ${earningsText(backtest, match, grounds)}`,
    total < 0 && total > -1 && `In all it lost ${percent(-total)}`,
    aimsAtRisk &&
      own.sharpeRatio !== null &&
      `Its Sharpe ratio was ${decimal(own.sharpeRatio)}${known.length > 0 ? `, against ${listOf(known)}` : ''}`,
  ]
    .filter(Boolean)
    .join('. ');
}

const rivalsOf = ({ contenders, trend }: Comparison): Totals => [
  ...RIVALS.map((rival) => [CONTENDER_NAMES[rival], contenders[rival].totalReturn] as const),
  [TREND_NAME, trend?.totalReturn],
];

/** Calling the direction is one thing, and earning more than a trivial rule is another. */
function worthBesideRivals(contest: Contest, comparison: () => Comparison, grounds: Grounds): string {
  const { run, benchmark } = contest;
  const paid = paidText(grounds);
  if (run.transactions === 0) return 'its signals made no trade';
  if (isHolding(contest)) return 'its signals simply held';
  if (growthOf(run) === 0) return 'trading it lost everything';
  // The comparison takes far longer than the rest, and with no skill to explain it would add nothing.
  if (!grounds.recent)
    return `${paid} its signals made ${describeReturn(contest, run)}, against ${describeReturn(contest, benchmark)} for buy-and-hold`;
  if (growthOf(run) < 1) return `${paid} it lost money`;
  const { contenders, excessReturn } = comparison();
  const ahead = namesAhead(contenders.model, rivalsOf(comparison()));
  if (ahead.length > 0) return `${paid} it earned less than ${listOf(ahead)}`;
  const near = RIVALS.filter((rival) => (excessReturn[rival]?.low ?? 1) <= 0).map((rival) => CONTENDER_NAMES[rival]);
  if (near.length > 0) return `${paid} it was not clearly ahead of ${listOf(near, 'or')}`;
  return areCostsReal(grounds)
    ? 'after costs it was clearly ahead of all three rivals'
    : 'it led its rivals at costs that are too low';
}

function isHolding({ run, benchmark }: Contest): boolean {
  return run.transactions === benchmark.transactions && growthOf(run) === growthOf(benchmark);
}

export function modelWording(
  contest: Contest,
  accuracy: number,
  comparison: () => Comparison,
  grounds: Grounds,
): Wording {
  const exposure = contest.contenders.model.exposures.at(-1) || 0;
  const figure = `${percent(accuracy)} right`;
  const skill = {
    kind: 'in calling the direction',
    figure,
    lack: `${figure} is no better than chance and drift can explain`,
  };
  const neutral = contest.neutral && comparison().neutral;
  if (!neutral) {
    const advice = `The signal is ${['short', 'cash', 'long'][Math.sign(exposure) + 1]}`;
    const isUnused = contest.run.transactions === 0 || isHolding(contest);
    return { advice, worth: worthBesideRivals(contest, comparison, grounds), isUnused, skill };
  }
  const { contenders, trend } = comparison();
  const match = {
    ...{ own: contenders.model, neutral, trend, awayShare: neutral.awayShare, excess: neutral.excessReturn },
    name: `neutral (${describeNeutral(neutral.exposure)})`,
    rivals: () => rivalsOf(comparison()),
  };
  return {
    advice: exposure === 0 ? 'Stay out' : `${exposure > 0 ? 'Hold' : 'Be short'} ${percent(Math.abs(exposure), 0)}`,
    worth: worthBesideNeutral(contest, match, grounds),
    isUnused: neutral.awayShare === 0,
    skill,
  };
}

function skillText({ skill, isUnused }: Wording, { pValue, trials, recent, cut }: Grounds): string {
  if (pValue === undefined) return 'No evidence of skill: the calls or the prices changed direction too seldom to test';
  const odds = `${formatPValue(pValue)}${trials > 1 ? ` given ${trials} trials` : ''}`;
  if (!recent) return `No evidence of skill: ${skill.lack} (${odds})`;
  const figures = `(${skill.figure}, ${odds})`;
  if (recent === 'faded')
    return `No evidence of skill since ${cut().label}, though there is over the whole run ${figures}`;
  const doubt = recent === 'unconfirmed' ? `, which the bars since ${cut().label} alone do not confirm` : '';
  const reservation = isUnused ? 'the advice has not acted on it' : skill.reservation;
  return `Evidence of skill ${skill.kind} ${figures}${doubt}${reservation ? `, but ${reservation}` : ''}`;
}

function horizonWording({ bars, informationRatio }: HorizonEvidence): Wording['skill'] {
  const ratio = decimal(informationRatio);
  return {
    kind: `${bars} bars ahead`,
    figure: `information ratio ${ratio}`,
    lack: `${bars} bars ahead, an information ratio of ${ratio} is no better than chance can explain`,
  };
}

function sourcesText({ firstAgents, learned }: HorizonEvidence, { level }: Grounds): string | false {
  if (!firstAgents || !learned) return false;
  const isLuck = learned.informationRatio > 0 && (learned.pValue ?? 1) > level;
  return `Of that ratio, ${decimal(firstAgents.informationRatio)} came from the first agents and ${decimal(learned.informationRatio)} was learned${isLuck ? ', which is within luck' : ''}`;
}

export function findingText(wording: Wording, horizon: HorizonEvidence | null, grounds: Grounds): string {
  const skill = skillText(horizon ? { ...wording, skill: horizonWording(horizon) } : wording, grounds);
  return [wording.advice, wording.worth, skill, horizon && sourcesText(horizon, grounds)]
    .flatMap((text) => (text ? `${text[0].toUpperCase()}${text.slice(1)}.` : []))
    .join(' ');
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
