import { CONTENDER_NAMES, describeNeutral, isSimplyHolding, RIVALS, returnMeasure } from '../../verdict/contenders.js';
import type { Verdict, VerdictEvidence } from '../../verdict/verdict.js';
import { describeExposure, describeInterval, type Standing } from './advice.js';
import { decimal, formatValue, NO_VALUE, percent, SIGNAL_TEXT, signedPercent } from './format.js';
import { FINDINGS } from './tables.js';

/** One of the three questions that a page answers first. */
export interface Card {
  question: string;
  answer: string;
  detail: string;
  tone: 'up' | 'down' | 'neutral';
  /** The verdict's cautions that bear on the answer: in a few words, and in full. */
  cautions?: { headline: string; message: string }[];
}

const SIGNAL_TONES = { long: 'up', short: 'down', cash: 'neutral' } as const;

const HEADLINES: Record<string, string | undefined> = {
  RUINED: 'The account was ruined',
  COSTS_TOO_LOW: 'The real spread is wider than simulated',
  NEEDS_THE_CLOSE: "The profit needs the signal's own close",
  MARKET_STALLED: 'The virtual market has stalled or strayed',
};

/** A result means little until it stands beside the best of the trivial ways to call the market. */
function bestRival(scoreOf: (rival: (typeof RIVALS)[number]) => number) {
  return RIVALS.reduce((best, rival) => (scoreOf(rival) > scoreOf(best) ? rival : best));
}

function signalCard({ position, price, forecast, interval, exposure, reason }: Standing): Card {
  const question = 'What is the signal?';
  if (forecast === undefined || price === undefined) {
    return { question, answer: NO_VALUE, detail: 'The model is still warming up.', tone: 'neutral' };
  }
  const tone = SIGNAL_TONES[position];
  const range = interval ? ` Next close ${describeInterval(interval)}.` : '';
  if (exposure !== undefined && reason !== undefined) {
    const detail = `${reason[0].toUpperCase()}${reason.slice(1)}.${range}`;
    return { question: 'How much to hold?', answer: describeExposure(exposure), detail, tone };
  }
  const change = signedPercent(forecast / price - 1, 2);
  const detail = `Forecast ${formatValue(forecast, 'price')}, ${change} from ${formatValue(price, 'price')}.${range}`;
  return { question, answer: SIGNAL_TEXT[position], detail, tone };
}

function accuracyCard(verdict: Verdict | undefined): Card {
  const question = 'Has the model been right?';
  if (!verdict?.evidence) return { question, answer: NO_VALUE, detail: FINDINGS.tooFewBars, tone: 'neutral' };
  const { contenders, firstBar, lastBar } = verdict.evidence;
  const rival = bestRival((name) => contenders[name].accuracy);
  return {
    question,
    answer: `${percent(contenders.model.accuracy)} of ${decimal(lastBar - firstBar, 0)} bars`,
    detail: `${FINDINGS[verdict.finding]}; best rival ${CONTENDER_NAMES[rival]}, ${percent(contenders[rival].accuracy)}`,
    tone: verdict.finding === 'skill' ? 'up' : 'neutral',
  };
}

/** It says yes or no only where the interval of the excess return leaves out zero. */
function leadOf(evidence: VerdictEvidence, isInDoubt: boolean): Pick<Card, 'answer' | 'tone'> {
  const { neutral, contenders } = evidence;
  const [own, other] = [contenders.model, neutral ?? contenders.alwaysLong].map(({ totalReturn }) => totalReturn ?? -1);
  const excess = neutral ? neutral.excessReturn : evidence.excessReturn.alwaysLong;
  if (neutral ? neutral.awayShare === 0 : isSimplyHolding(evidence)) {
    return { answer: neutral?.exposure === 0 ? 'It simply stayed out' : 'It simply held', tone: 'neutral' };
  }
  if (excess && excess.low <= 0 && excess.high >= 0) {
    return { answer: `${own === other ? 'Level' : own > other ? 'Ahead' : 'Behind'}, within luck`, tone: 'neutral' };
  }
  if (own <= other) return { answer: 'No', tone: 'down' };
  return isInDoubt ? { answer: 'On paper, yes', tone: 'neutral' } : { answer: 'Yes', tone: 'up' };
}

function holdingCard(verdict: Verdict | undefined, isInDoubt: boolean): Card {
  const { neutral, contenders } = verdict?.evidence ?? {};
  const question = `Does it beat ${neutral && neutral.exposure < 1 ? describeNeutral(neutral.exposure) : 'holding'}?`;
  if (!verdict?.evidence || !contenders)
    return { question, answer: NO_VALUE, detail: FINDINGS.tooFewBars, tone: 'neutral' };
  const benchmark = neutral ?? contenders.alwaysLong;
  const rival = bestRival((name) => contenders[name].totalReturn ?? -1);
  const returns = returnMeasure([benchmark]);
  const [own, held, best] = [contenders.model, benchmark, contenders[rival]].map((one) =>
    signedPercent(returns.of(one)),
  );
  const detail = `${returns.title} ${own} against ${held}${best === held ? '' : `; ${CONTENDER_NAMES[rival]} ${best}`}`;
  return { question, detail, ...leadOf(verdict.evidence, isInDoubt) };
}

export function glanceCards(standing: Standing, verdict: Verdict | undefined): Card[] {
  const cautions = (verdict?.cautions ?? []).map(({ code, message }) => ({
    code,
    message,
    headline: HEADLINES[code] ?? message,
  }));
  const ofForecast = cautions.filter(({ code }) => code === 'MARKET_STALLED');
  const ofReturn = cautions.filter(({ code }) => code !== 'MARKET_STALLED');
  return [
    { ...signalCard(standing), cautions: ofForecast },
    accuracyCard(verdict),
    { ...holdingCard(verdict, ofReturn.length > 0), cautions: ofReturn },
  ];
}
