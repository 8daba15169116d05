import { CONTENDER_NAMES, RIVALS, returnMeasure } from '../../verdict/contenders.js';
import type { PortfolioVerdict } from '../../verdict/portfolio/portfolio-verdict.js';
import type { Caution, HorizonEvidence, Verdict, VerdictEvidence } from '../../verdict/verdict.js';
import { asSentence, describeDue, describeExposure, describeInterval, type Standing } from './advice.js';
import { decimal, formatValue, NO_VALUE, percent, SIGNAL_TEXT, signedPercent } from './format.js';
import { answerOf, describeReturns, payoffOf } from './payoff.js';
import { FINDINGS } from './tables.js';

/** One of the three questions that a page answers first: what to do, whether that has paid, and whether it was skill. */
export interface Card {
  question: string;
  answer: string;
  detail: string;
  tone: 'up' | 'down' | 'neutral';
  /** What bears on the answer: in a few words, and in full. */
  cautions?: { headline: string; message: string }[];
}

const SIGNAL_TONES = { long: 'up', short: 'down', cash: 'neutral' } as const;

const HEADLINES: Record<string, string | undefined> = {
  RUINED: 'The account was ruined',
  COSTS_TOO_LOW: 'The real spread is wider than simulated',
  NEEDS_THE_CLOSE: "The profit needs the signal's own close",
  MARKET_STALLED: 'The virtual market has stalled or strayed',
  LONG_WARM_UP: 'Much of the history went into warming up',
  PRICE_AT_ZERO: "A security's price went to zero",
  BARS_NOT_ALIGNED: 'The securities seldom have bars at the same time',
};

export const cautionHeadline = ({ code, message }: Caution) => HEADLINES[code] ?? message;

const headed = (caution: Caution) => ({ headline: cautionHeadline(caution), message: caution.message });
const isOfForecast = ({ code }: Caution) => code === 'MARKET_STALLED';

/** Whether a caution puts the returns in doubt, and not only the forecast. */
export const doubtsReturns = (cautions: readonly Caution[] = []) => !cautions.every(isOfForecast);

/** A result means little until it stands beside the best of the trivial ways to call the market. */
function bestRival(scoreOf: (rival: (typeof RIVALS)[number]) => number) {
  return RIVALS.reduce((best, rival) => (scoreOf(rival) > scoreOf(best) ? rival : best));
}

/** With no verdict at all, it is still being worked out. */
function unanswered(question: string, verdict: unknown): Card {
  return { question, answer: NO_VALUE, detail: verdict ? FINDINGS.tooFewBars : 'Working it out…', tone: 'neutral' };
}

function signalCard({ position, price, forecast, interval, exposure, reason, isTradeDue }: Standing): Card {
  const question = 'What is the signal?';
  if (forecast === undefined || price === undefined) {
    return { question, answer: NO_VALUE, detail: 'The model is still warming up.', tone: 'neutral' };
  }
  const tone = SIGNAL_TONES[position];
  const range = interval ? ` Next close ${describeInterval(interval)}.` : '';
  if (exposure !== undefined && reason !== undefined) {
    const detail = `${asSentence(reason)}${isTradeDue === undefined ? '' : ` ${describeDue(isTradeDue)}`}${range}`;
    return { question: 'How much to hold?', answer: describeExposure(exposure), detail, tone };
  }
  const change = signedPercent(forecast / price - 1, 2);
  const detail = `Forecast ${formatValue(forecast, 'price')}, ${change} from ${formatValue(price, 'price')}.${range}`;
  return { question, answer: SIGNAL_TEXT[position], detail, tone };
}

export function payoffCard(
  verdict: Verdict | PortfolioVerdict | undefined,
  unlike?: Standing['unlikeSimulator'] | null,
): Card {
  const question = 'Has it paid?';
  const cautions = (verdict?.cautions ?? []).filter((caution) => !isOfForecast(caution)).map(headed);
  if (!verdict?.evidence) return { ...unanswered(question, verdict), cautions };
  const payoff = payoffOf(verdict.evidence);
  const isInDoubt = doubtsReturns(verdict.cautions);
  return {
    question,
    answer: answerOf(payoff, isInDoubt),
    detail: `${describeReturns(payoff, signedPercent)}, after costs.`,
    tone:
      payoff.outcome === 'behind'
        ? 'down'
        : payoff.outcome === 'ahead' && !isInDoubt && !payoff.isByRisk
          ? 'up'
          : 'neutral',
    cautions: unlike ? [...cautions, unlike] : cautions,
  };
}

function scoreAtHorizon({ bars, informationRatio, firstAgents, learned }: HorizonEvidence): [string, string] {
  const [first, rest] = [firstAgents, learned].map((part) => decimal(part?.informationRatio));
  const parts = firstAgents ? `. The first agents gave ${first}, and ${rest} was learned` : '';
  return [`Information ratio ${decimal(informationRatio)}`, `${bars} bars ahead, before costs${parts}`];
}

/** Skill that the advice never acted on is no reason to cheer. `score` gives the answer at a horizon of 1, and what stands beside it. */
export function skillCard<Judged extends Verdict | PortfolioVerdict>(
  question: string,
  verdict: Judged | undefined,
  score: (evidence: NonNullable<Judged['evidence']>) => [answer: string, beside: string],
): Card {
  if (!verdict?.evidence) return unanswered(question, verdict);
  const { horizon } = verdict.evidence;
  const [answer, beside] = horizon ? scoreAtHorizon(horizon) : score(verdict.evidence);
  const isSkill = verdict.finding === 'skill';
  const isUnused = isSkill && payoffOf(verdict.evidence).outcome === 'same';
  const finding = isUnused ? 'Better than luck, but never enough to trade on' : FINDINGS[verdict.finding];
  return { question, answer, detail: `${finding}; ${beside}`, tone: isSkill && !isUnused ? 'up' : 'neutral' };
}

function accuracyOf({ contenders, firstBar, lastBar }: VerdictEvidence): [string, string] {
  const rival = bestRival((name) => contenders[name].accuracy);
  return [
    `${percent(contenders.model.accuracy)} of ${decimal(lastBar - firstBar, 0)} bars`,
    `best rival ${CONTENDER_NAMES[rival]}, ${percent(contenders[rival].accuracy)}`,
  ];
}

function describeRichestRival({ contenders }: VerdictEvidence): string {
  const rival = bestRival((name) => contenders[name].totalReturn ?? -1);
  const earned = signedPercent(returnMeasure([contenders.alwaysLong]).of(contenders[rival]));
  return rival === 'alwaysLong' ? '' : ` Best rival ${CONTENDER_NAMES[rival]}, ${earned}.`;
}

export function glanceCards(standing: Standing, verdict: Verdict | undefined): Card[] {
  const ofForecast = standing.forecastCaution ?? verdict?.cautions?.find(isOfForecast);
  const paid = payoffCard(verdict, standing.unlikeSimulator);
  if (verdict?.evidence) paid.detail += describeRichestRival(verdict.evidence);
  return [
    { ...signalCard(standing), ...(ofForecast && { tone: 'neutral', cautions: [headed(ofForecast)] }) },
    paid,
    skillCard('Has the model been right?', verdict, accuracyOf),
  ];
}
