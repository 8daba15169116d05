import * as z from 'zod/mini';
import { integer, optional, real, withDefault } from '../core/schema.js';
import { validate } from '../core/validate.js';
import { type AccountHistory, type Backtest, once } from './backtest.js';
import { cautionsOf } from './cautions.js';
import { type Estimate, testAboveZero, testGivenTrials } from './forecast-tests.js';
import { horizonEvidence, horizonOf, horizonSkill } from './horizon-test.js';
import { commonNotes, type Note } from './notes.js';
import { type Cut, cutsOf, recentCut, spanOf } from './periods.js';
import { FEWEST_BARS } from './sample.js';
import { findingText, type Grounds, type RecentSkill, sentenceOf, type Wording } from './sentence.js';
import { type ResolvedOptions, robustnessOf } from './trading-evidence.js';
import type { Caution, VerdictOptions } from './verdict.js';

// The course of every verdict. A model and a portfolio each bring their own rivals, wording and test of skill
// at the next bar. Forecasts that reach further have one test for both.

const verdictOptions = z.strictObject({
  trials: withDefault(integer({ min: 1 }), 1),
  trialVariance: optional(real({ min: 0 })),
  level: withDefault(real({ above: 0, max: 0.5 }), 0.05),
  resamples: withDefault(integer({ min: 100, max: 100_000 }), 1000),
  seed: withDefault(z.int(), 0),
});

interface Subject<Outcomes, Evidence> {
  readonly noun: 'model' | 'portfolio';
  /** Those that are particular to it. They are looked at even with too few bars. */
  cautions(firstBar: number): (Caution | undefined)[];
  /** With too few bars, it says what it needs 100 of and how many it has. */
  examine(firstBar: number, options: ResolvedOptions): Examination<Outcomes, Evidence> | { needs: string; has: number };
}

export interface Examination<Outcomes, Evidence> {
  readonly backtest: Backtest;
  /** This and the next are of the forecasts from the close of one bar to before that of another. */
  skillBetween(firstBar: number, lastBar: number): Estimate | undefined;
  outcomesBetween(firstBar: number, lastBar: number): Outcomes;
  wording(grounds: Grounds): Wording;
  evidence(): Evidence;
  /** Puts its own notes round those that every verdict has. */
  notes(common: Note[]): Note[];
}

/** The simulator's start, which was chosen before any result was known, or failing that the first forecast. */
export function plannedStartOf({ simulatorStart, firstForecastBar, lastBar }: AccountHistory): number {
  const simulatorBar = simulatorStart?.bar ?? lastBar;
  return lastBar - simulatorBar >= FEWEST_BARS ? simulatorBar : (firstForecastBar ?? lastBar);
}

/**
 * A shorter stretch often misses significance by chance. So skill has faded only if the recent bars also do
 * significantly worse than the earlier ones, at the one cut that was fixed before looking.
 */
function recentSkillOf(
  { backtest, skillBetween }: Examination<unknown, unknown>,
  cut: Cut,
  level: number,
): RecentSkill {
  const recent = skillBetween(cut.bar, backtest.history.lastBar);
  if (recent && testAboveZero(recent).pValue <= level) return 'confirmed';
  const earlier = skillBetween(backtest.firstBar, cut.bar);
  if (!earlier) return 'unconfirmed';
  // Calls that never vary have no covariance with anything.
  const { value, standardError } = recent ?? { value: 0, standardError: 0 };
  const decline = testAboveZero({
    value: earlier.value - value,
    standardError: Math.sqrt(earlier.standardError * earlier.standardError + standardError * standardError),
  });
  return decline.pValue <= level ? 'faded' : 'unconfirmed';
}

function evidenceOf<Outcomes, Evidence>(
  { backtest, evidence, skillBetween, outcomesBetween }: Examination<Outcomes, Evidence>,
  cuts: readonly Cut[],
  options: ResolvedOptions,
) {
  const { history, firstBar } = backtest;
  const edges = [firstBar, ...cuts.map(({ bar }) => bar), history.lastBar];
  const trials = options.trials * (cuts.length + 1);
  return {
    ...spanOf(history, firstBar, history.lastBar),
    ...evidence(),
    ...robustnessOf(backtest, options),
    periods: edges.slice(1).map((end, index) => ({
      ...spanOf(history, edges[index], end),
      contenders: outcomesBetween(edges[index], end),
      adjustedPValue: testGivenTrials(skillBetween(edges[index], end), trials)?.adjustedPValue ?? null,
    })),
  };
}

/**
 * Judges the forecasts so far. One test over all the judged bars decides whether skill is claimed. The figures behind the
 * sentence take most of the time, and wait until `details` is called.
 */
export function judgeHistory<Outcomes, Evidence>(
  history: AccountHistory,
  subject: Subject<Outcomes, Evidence>,
  input: VerdictOptions = {},
) {
  const options = validate(verdictOptions, input, { code: 'USAGE_INVALID_OPTION', noun: 'verdict option' });
  const { level, trials } = options;
  const plannedBar = plannedStartOf(history);
  const firstBar = Math.max(plannedBar, history.firstBar);
  const own = subject.examine(firstBar, options);
  if ('needs' in own) {
    const cautions = cautionsOf(history, subject.cautions(firstBar));
    const text = `Too little data for a verdict: it takes ${FEWEST_BARS} ${own.needs} with a known outcome, and there are ${own.has}.`;
    const details = () => ({ notes: [], level, trials, evidence: null });
    return { finding: 'tooFewBars', sentence: sentenceOf(text, cautions), cautions, details } as const;
  }
  const { backtest } = own;
  const hasHorizon = horizonOf(history) > 1;
  const horizon = hasHorizon ? horizonEvidence(backtest, trials) : null;
  const examined = hasHorizon ? { ...own, skillBetween: horizonSkill.bind(undefined, history) } : own;
  const cuts = once(() => cutsOf(history, firstBar));
  const cut = () => recentCut(cuts(), firstBar, history.lastBar);
  const test = hasHorizon ? horizon : testGivenTrials(own.skillBetween(firstBar, history.lastBar), trials);
  const pValue = test?.adjustedPValue;
  const recent = (pValue ?? 1) <= level ? recentSkillOf(examined, cut(), level) : undefined;
  const cautions = cautionsOf(history, subject.cautions(firstBar), backtest);
  const grounds = { level, trials, pValue, recent, cut, cautions };
  return {
    finding: recent ? (recent === 'faded' ? 'fadedSkill' : 'skill') : 'noEvidence',
    sentence: sentenceOf(findingText(own.wording(grounds), horizon, grounds), cautions),
    cautions,
    details: () => ({
      notes: examined.notes(commonNotes(backtest, plannedBar, subject.noun)).filter((note) => note !== false),
      level,
      trials,
      evidence: { ...evidenceOf(examined, cuts(), options), horizon },
    }),
  } as const;
}
