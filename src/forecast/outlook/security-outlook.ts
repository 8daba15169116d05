import { exp, pow } from '../../core/portable-math.js';
import type { BarRecord } from '../bar-record.js';
import type { RiskForecaster } from '../risk/risk-forecaster.js';
import type { Outlook, OutlookRequest } from './outlook.js';
import { type PastMoves, readPastMoves, standardise } from './past-moves.js';
import { widthRatio } from './tails.js';
import { varianceRatio } from './variance-ratio.js';

/** Today's risk fades slowly, as a power and not by halves: after three times so many bars, half of it is left. */
const FADING_BARS = 3.5;
/** Of what takes its place, this much is the recent forecasts' variance, and the rest the usual. */
const RECENT_SHARE = 0.6;
/** Past stretches are at most so long, since history holds too few longer ones, and begin once the averages have filled. */
const LONGEST_STRETCH = 21;
const FIRST_STRETCH = 50;
/** So many stretches, end to end, have as much say in a width as the single bars. */
const HALF_BELIEVED_STRETCHES = 100;
/** Nine moves in ten stay within so many times their mean size. Fat tails hardly change it: 2.06 for normal ones. */
const WIDTH_PER_MEAN_SIZE = 2.12;
/** A mean move that is read from history starts at 0, as firmly as so many bars would make it. */
const DRIFT_PRIOR_BARS = 300;

/** A security's forecast for its next bar, and the past that says how long that holds. */
export interface Prospect {
  readonly risk: RiskForecaster;
  readonly past: PastMoves;
  /** Of the next bar, as a fraction. */
  readonly expectedReturn: number;
  /** The part of that which lasts, in the bar's standard deviations. */
  readonly drift: number;
  /** The bars for which the rest, the agents' edge, was judged to hold. */
  readonly horizon: number;
}

/** Sums over the bars ahead, as if their moves were independent. */
export interface Projection {
  readonly variance: number;
  readonly expectedReturn: number;
  /** Of the interval, as a log return. */
  readonly centre: number;
}

/** The share that today's conditions have in the bar so many after the next. */
export const presentShare = (later: number) => 1 / Math.sqrt(1 + later / FADING_BARS);

export function project({ risk, past, expectedReturn, drift, horizon }: Prospect, bars: number): Projection {
  const { volatility, next } = risk;
  const { recentForecast, usualVariance, comingSeasons } = past;
  const present = (volatility * volatility) / next.season;
  const settled = RECENT_SHARE * recentForecast + (1 - RECENT_SHARE) * usualVariance;
  const expectedMove = volatility > 0 ? expectedReturn / volatility : 0;
  let laterVariance = 0;
  let laterReturn = 0;
  for (let later = 1; later < bars; later++) {
    const variance =
      (settled + presentShare(later) * (present - settled)) * comingSeasons[later % comingSeasons.length];
    laterVariance += variance;
    laterReturn += (later < horizon ? expectedMove : drift) * Math.sqrt(variance);
  }
  return {
    variance: volatility * volatility + laterVariance,
    expectedReturn: expectedReturn + (1 + expectedReturn) * (exp(laterReturn) - 1),
    centre: next.centre + laterReturn - laterVariance / 2,
  };
}

/** At one bar and the usual level, it is the step's own forecast. */
export function securityOutlook(prospect: Prospect, { bars, level }: OutlookRequest): Outlook {
  const { variance, expectedReturn, centre } = project(prospect, bars);
  const { close, below, above } = prospect.risk.next;
  const ratio = varianceRatio(prospect.past.moves, bars);
  const volatility = Math.sqrt(variance * ratio);
  const reach =
    volatility * widthRatio(level) * widening(prospect.past, bars, (Math.sqrt(ratio) * (below + above)) / 2);
  return {
    expectedReturn,
    volatility,
    interval: { low: close * exp(centre - below * reach), high: close * exp(centre + above * reach) },
  };
}

/**
 * A width that was learned on single bars need not suit weeks. This is how many times wider the security's past stretches
 * of so many bars asked it to be, as far as there were enough of them to say.
 */
function widening({ path, seasons, recentVariances, usualVariances }: PastMoves, bars: number, width: number): number {
  const stretch = Math.min(bars, LONGEST_STRETCH);
  const moves = path.length - 1;
  if (bars === 1 || moves < FIRST_STRETCH + stretch) return 1;
  const meanMove = path[moves] / moves;
  const recentShare = presentShare(stretch / 2);
  let seasonSum = 0;
  for (let index = FIRST_STRETCH; index < FIRST_STRETCH + stretch; index++) seasonSum += seasons[index];
  let sizes = 0;
  let count = 0;
  for (let from = FIRST_STRETCH; from + stretch <= moves; from++) {
    const move = path[from + stretch] - path[from];
    const variance = usualVariances[from] + recentShare * (recentVariances[from] - usualVariances[from]);
    // A market that was shut says nothing of one that is open.
    if (move !== 0) {
      sizes += Math.abs(standardise(move - stretch * meanMove, variance * seasonSum));
      count++;
    }
    seasonSum += seasons[from + stretch] - seasons[from];
  }
  return sizes > 0
    ? pow((WIDTH_PER_MEAN_SIZE * sizes) / (count * width), count / (count + HALF_BELIEVED_STRETCHES * stretch))
    : 1;
}

/** For a forecast that has no drift of its own, such as an auction's: the mean simple return, in standard deviations. */
function driftOf({ moves, usualVariance }: PastMoves): number {
  const sum = moves.reduce((total, move) => total + move, 0) + (moves.length * Math.sqrt(usualVariance)) / 2;
  return sum / (moves.length + DRIFT_PRIOR_BARS);
}

/** Of a model or an ensemble; undefined during warm-up. */
export function modelOutlook(
  { history, columns }: BarRecord,
  risk: RiskForecaster,
  horizon: number,
  request: OutlookRequest,
): Outlook | undefined {
  const { firstBar, lastBar } = history;
  const forecast = columns.forecast.at(lastBar);
  if (Number.isNaN(forecast)) return undefined;
  const past = readPastMoves({ firstBar, lastBar, ...columns }, risk);
  // A model from format 1 kept only the forecast price.
  const kept = columns.expectedReturn.at(lastBar);
  const expectedReturn = Number.isNaN(kept) ? forecast / risk.next.close - 1 : kept;
  const votedDrift = columns.drift.at(lastBar) / risk.volatility;
  const isVoted = Number.isFinite(votedDrift) && votedDrift !== 0;
  const lasting = isVoted ? { drift: votedDrift, horizon } : { drift: driftOf(past), horizon: 1 };
  return securityOutlook({ risk, past, expectedReturn, ...lasting }, request);
}
