import { Contest } from './contest.js';
import { contestCautions } from './contest-cautions.js';
import { adjustForTrials, directionalCovariance, squaredErrorGain, testAboveZero } from './forecast-tests.js';
import { notesOf } from './notes.js';
import { once } from './once.js';
import { type Cut, cutsOf, recentCut, spanOf } from './periods.js';
import { recentSkillOf } from './recent-skill.js';
import { resolveOptions } from './resolve-options.js';
import { FEWEST_BARS, perBar } from './sample.js';
import { findingText, sentenceOf } from './sentence.js';
import { accuracyOf, comparisonOf, outcomesOf, robustnessOf } from './trading-evidence.js';
import type { Verdict, VerdictEvidence, VerdictOptions, VerdictView } from './verdict.js';

function skillBetween(contest: Contest, firstBar: number, lastBar: number) {
  const [start, end] = [firstBar - contest.firstBar, lastBar - contest.firstBar];
  return directionalCovariance(contest.contenders.model.calls.slice(start, end), contest.moves.slice(start, end));
}

function periodsOf(contest: Contest, cuts: readonly Cut[], trials: number): VerdictEvidence['periods'] {
  const edges = [contest.firstBar, ...cuts.map(({ bar }) => bar), contest.view.lastBar];
  return edges.slice(1).map((lastBar, index) => {
    const skill = skillBetween(contest, edges[index], lastBar);
    return {
      ...spanOf(contest.view, edges[index], lastBar),
      contenders: outcomesOf(contest, edges[index], lastBar),
      adjustedPValue: skill ? adjustForTrials(testAboveZero(skill).pValue, trials * (cuts.length + 1)) : null,
    };
  });
}

function directionTestOf(contest: Contest, trials: number): VerdictEvidence['pesaranTimmermann'] {
  const skill = skillBetween(contest, contest.firstBar, contest.view.lastBar);
  const test = skill && testAboveZero(skill);
  return test ? { ...test, adjustedPValue: adjustForTrials(test.pValue, trials) } : null;
}

function errorTestOf({ view, firstBar, changes }: Contest): VerdictEvidence['dieboldMariano'] {
  const { forecast, close } = view.columns;
  const forecastChanges = perBar(firstBar, view.lastBar - 1, (bar) => forecast.at(bar) / close.at(bar) - 1 || 0);
  const gain = squaredErrorGain(forecastChanges, changes);
  return gain ? testAboveZero(gain) : null;
}

function recentSkillIn(contest: Contest, cuts: readonly Cut[], level: number) {
  const { firstBar, view } = contest;
  const cut = recentCut(cuts, firstBar, view.lastBar);
  return recentSkillOf(
    skillBetween(contest, firstBar, cut.bar),
    skillBetween(contest, cut.bar, view.lastBar),
    cut,
    level,
  );
}

/** The simulator's start, which was chosen before any result was known, or failing that the first forecast. */
function plannedStartOf({ trading, lastBar }: VerdictView): number {
  const simulatorBar = trading.simulator.start?.bar ?? lastBar;
  return lastBar - simulatorBar >= FEWEST_BARS ? simulatorBar : (trading.modelStart?.bar ?? lastBar);
}

/** Whether a verdict would have evidence, without working that out. */
export function canJudge(view: VerdictView): boolean {
  return view.lastBar - Math.max(plannedStartOf(view), view.firstBar) >= FEWEST_BARS;
}

/** What a verdict says, and a way to the figures behind it, which take most of the time. */
interface Judgement extends Pick<Verdict, 'finding' | 'sentence' | 'cautions'> {
  details(): Pick<Verdict, 'notes' | 'level' | 'trials' | 'evidence'>;
}

/** Judges the forecasts so far. One test over all the judged bars decides whether skill is claimed. */
export function judge(view: VerdictView, input: VerdictOptions = {}): Judgement {
  const options = resolveOptions(input);
  const { level, trials } = options;
  const plannedBar = plannedStartOf(view);
  const firstBar = Math.max(plannedBar, view.firstBar);
  const bars = Math.max(0, view.lastBar - firstBar);
  if (!canJudge(view)) {
    const cautions = contestCautions(view, firstBar);
    const finding = `Too little data for a verdict: it takes ${FEWEST_BARS} forecasts with a known outcome, and there are ${bars}.`;
    return {
      finding: 'tooFewBars',
      sentence: sentenceOf(finding, cautions),
      cautions,
      details: () => ({ notes: [], level, trials, evidence: null }),
    };
  }
  const contest = new Contest(view, firstBar);
  const cuts = once(() => cutsOf(view, firstBar));
  const comparison = once(() => comparisonOf(contest, options));
  const test = directionTestOf(contest, trials);
  const accuracy = accuracyOf(contest, contest.contenders.model.calls, firstBar, view.lastBar);
  const grounds = { test, accuracy, isSized: contest.neutral !== undefined, comparison };
  const recent = (test?.adjustedPValue ?? 1) <= level ? recentSkillIn(contest, cuts(), level) : undefined;
  const kindOfSkill = recent?.state === 'faded' ? 'fadedSkill' : 'skill';
  const cautions = contestCautions(view, firstBar, contest);
  return {
    finding: recent ? kindOfSkill : 'noEvidence',
    sentence: sentenceOf(findingText(grounds, { trials, recent, cautions }), cautions),
    cautions,
    details: () => ({
      notes: notesOf(contest, plannedBar),
      level,
      trials,
      evidence: {
        ...spanOf(view, firstBar, view.lastBar),
        pesaranTimmermann: test,
        dieboldMariano: errorTestOf(contest),
        ...comparison(),
        ...robustnessOf(contest, options),
        periods: periodsOf(contest, cuts(), trials),
      },
    }),
  };
}

/** The judgement with all its figures. */
export function computeVerdict(view: VerdictView, options?: VerdictOptions): Verdict {
  const { details, ...judgement } = judge(view, options);
  return { ...judgement, ...details() };
}
