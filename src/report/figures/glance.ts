import type { Signal } from '../../signals/signal.js';
import { CONTENDER_NAMES, RIVALS, returnMeasure } from '../../verdict/contenders.js';
import type { Verdict } from '../../verdict/verdict.js';
import { decimal, formatValue, NO_VALUE, percent, SIGNAL_TEXT, signedPercent } from './format.js';
import { FINDINGS } from './tables.js';

/** One of the three questions that a page answers first. */
export interface Card {
  question: string;
  answer: string;
  detail: string;
  tone: 'up' | 'down' | 'neutral';
}

/** Where a model stands after its last bar. */
export interface Standing {
  position: Signal;
  price: number | undefined;
  forecast: number | undefined;
}

const SIGNAL_TONES = { long: 'up', short: 'down', cash: 'neutral' } as const;

/** A result means little until it stands beside the best of the trivial ways to call the market. */
function bestRival(scoreOf: (rival: (typeof RIVALS)[number]) => number) {
  return RIVALS.reduce((best, rival) => (scoreOf(rival) > scoreOf(best) ? rival : best));
}

function signalCard({ position, price, forecast }: Standing): Card {
  const question = 'What is the signal?';
  if (forecast === undefined || price === undefined) {
    return { question, answer: NO_VALUE, detail: 'The model is still warming up.', tone: 'neutral' };
  }
  const change = signedPercent(forecast / price - 1, 2);
  const detail = `Forecast ${formatValue(forecast, 'price')}, ${change} from ${formatValue(price, 'price')}`;
  return { question, answer: SIGNAL_TEXT[position], detail, tone: SIGNAL_TONES[position] };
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
function holdingCard(verdict: Verdict | undefined): Card {
  const question = 'Does it beat holding?';
  if (!verdict?.evidence) return { question, answer: NO_VALUE, detail: FINDINGS.tooFewBars, tone: 'neutral' };
  const { contenders } = verdict.evidence;
  const { model, alwaysLong } = contenders;
  const rival = bestRival((name) => contenders[name].totalReturn ?? -1);
  const excess = verdict.evidence.excessReturn.alwaysLong;
  const returns = returnMeasure([alwaysLong]);
  const [own, held, best] = [model, alwaysLong, contenders[rival]].map((one) => signedPercent(returns.of(one)));
  const detail = `${returns.title} ${own} against ${held}${rival === 'alwaysLong' ? '' : `; ${CONTENDER_NAMES[rival]} ${best}`}`;
  const isAhead = (model.totalReturn ?? -1) > (alwaysLong.totalReturn ?? -1);
  if (excess && excess.low <= 0 && excess.high >= 0) {
    const lead = model.totalReturn === alwaysLong.totalReturn ? 'Level' : isAhead ? 'Ahead' : 'Behind';
    return { question, answer: `${lead}, within luck`, detail, tone: 'neutral' };
  }
  return { question, answer: isAhead ? 'Yes' : 'No', detail, tone: isAhead ? 'up' : 'down' };
}

export function glanceCards(standing: Standing, verdict: Verdict | undefined): Card[] {
  return [signalCard(standing), accuracyCard(verdict), holdingCard(verdict)];
}
