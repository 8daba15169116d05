import { mean } from 'simple-statistics';
import { once } from './backtest.js';
import { type Comparison, mapContenders, RIVALS } from './contenders.js';
import { accountHistoryOf, Contest } from './contest.js';
import { directionalCovariance, squaredErrorGain, testAboveZero, testGivenTrials } from './forecast-tests.js';
import { judgeHistory, plannedStartOf } from './judge.js';
import { marketCaution } from './market-caution.js';
import { modelNotes, type Note } from './notes.js';
import { FEWEST_BARS, growthOf, perBar } from './sample.js';
import { type Grounds, modelWording } from './sentence.js';
import { breakEven, excessReturnsOf, type ResolvedOptions, returnsBetween, riskOf } from './trading-evidence.js';
import type { Verdict, VerdictEvidence, VerdictOptions, VerdictView } from './verdict.js';

/** The share of the moves between two closes that were called right. Where either is flat, it counts half. */
function accuracyOf({ moves, firstBar: start }: Contest, calls: readonly number[], firstBar: number, lastBar: number) {
  let lead = 0;
  for (let index = firstBar - start; index < lastBar - start; index++) lead += moves[index] * calls[index];
  return (1 + lead / (lastBar - firstBar)) / 2;
}

function outcomesOf(contest: Contest, firstBar: number, lastBar: number) {
  return mapContenders(contest.contenders, (contender) => ({
    accuracy: accuracyOf(contest, contender.calls, firstBar, lastBar),
    ...returnsBetween(contest, contender, firstBar, lastBar),
  }));
}

function errorTestOf({ view, firstBar, changes }: Contest): VerdictEvidence['dieboldMariano'] {
  const { forecast, close } = view.columns;
  const forecastChanges = perBar(firstBar, view.lastBar - 1, (bar) => forecast.at(bar) / close.at(bar) - 1 || 0);
  const gain = squaredErrorGain(forecastChanges, changes);
  return gain ? testAboveZero(gain) : null;
}

function breakEvenSpreadsOf(contest: Contest): VerdictEvidence['breakEvenSpread'] {
  const growthAt = (name: 'model' | 'alwaysLong', spread: number) =>
    growthOf(contest.tradeAtSpread(contest.contenders[name], spread));
  return {
    againstCash: breakEven((spread) => growthAt('model', spread) > contest.cashGrowth),
    againstAlwaysLong: breakEven((spread) => growthAt('model', spread) > growthAt('alwaysLong', spread)),
  };
}

/** What the calls were worth in money, beside the rivals. */
function comparisonOf(contest: Contest, options: ResolvedOptions): Comparison {
  const { view, firstBar, contenders, neutral, trend } = contest;
  const outcomes = outcomesOf(contest, firstBar, view.lastBar);
  const others = [...RIVALS.map((rival) => contenders[rival]), neutral, trend].filter((run) => run !== undefined);
  const [alwaysLong, repeatLastMove, ar1, ...overOthers] = excessReturnsOf(
    contest.run,
    others,
    contest.periods,
    options,
  );
  const resultOf = (run: (typeof others)[number]) => ({
    ...returnsBetween(contest, run, firstBar, view.lastBar),
    ...riskOf(contest, run),
    excessReturn: overOthers[others.lastIndexOf(run) - RIVALS.length],
  });
  return {
    contenders: mapContenders(outcomes, (outcome, name) => ({ ...outcome, ...riskOf(contest, contenders[name]) })),
    neutral: neutral
      ? {
          exposure: contest.neutralExposure,
          awayShare: mean(contenders.model.exposures.map((exposure, at) => Number(exposure !== neutral.exposures[at]))),
          ...resultOf(neutral),
        }
      : null,
    trend: trend ? resultOf(trend) : null,
    returnsPer: contest.returnsPer,
    excessReturn: { alwaysLong, repeatLastMove, ar1 },
  };
}

function examine(view: VerdictView, start: number, options: ResolvedOptions) {
  if (!canJudge(view)) return { needs: 'forecasts', has: Math.max(0, view.lastBar - start) };
  const contest = new Contest(view, start);
  const { calls } = contest.contenders.model;
  const comparison = once(() => comparisonOf(contest, options));
  const skillBetween = (firstBar: number, lastBar: number) =>
    directionalCovariance(
      calls.slice(firstBar - start, lastBar - start),
      contest.moves.slice(firstBar - start, lastBar - start),
    );
  const accuracy = accuracyOf(contest, calls, start, view.lastBar);
  return {
    backtest: contest,
    skillBetween,
    outcomesBetween: (firstBar: number, lastBar: number) => outcomesOf(contest, firstBar, lastBar),
    wording: (grounds: Grounds) => modelWording(contest, accuracy, comparison, grounds),
    notes: (common: Note[]) => [...common, ...modelNotes(contest)],
    evidence: () => ({
      pesaranTimmermann: testGivenTrials(skillBetween(start, view.lastBar), options.trials),
      dieboldMariano: errorTestOf(contest),
      ...comparison(),
      breakEvenSpread: breakEvenSpreadsOf(contest),
    }),
  };
}

/** Whether a verdict would have evidence, without working that out. */
export function canJudge(view: VerdictView): boolean {
  return view.lastBar - Math.max(plannedStartOf(accountHistoryOf(view)), view.firstBar) >= FEWEST_BARS;
}

/** What a model's verdict says, and a way to the figures behind it. */
export function judge(view: VerdictView, options?: VerdictOptions) {
  return judgeHistory(
    accountHistoryOf(view),
    {
      noun: 'model',
      cautions: (firstBar) => [marketCaution(view, firstBar)],
      examine: (firstBar, resolved) => examine(view, firstBar, resolved),
    },
    options,
  );
}

export function computeVerdict(view: VerdictView, options?: VerdictOptions): Verdict {
  const { details, ...judgement } = judge(view, options);
  return { ...judgement, ...details() };
}
