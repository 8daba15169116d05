import { exp, log } from '../../core/portable-math.js';
import type { PortfolioRecord } from '../portfolio-record.js';
import type { RiskForecaster } from '../risk/risk-forecaster.js';
import { type Holding, JointRisk } from './joint-risk.js';
import type { Outlook, OutlookRequest, PortfolioOutlook } from './outlook.js';
import { MOST_MOVES, type PastMoves, readPastMoves } from './past-moves.js';
import { Rounds } from './rounds.js';
import { type Prospect, presentShare, project, securityOutlook } from './security-outlook.js';
import { SHORTFALL_RATIO } from './tails.js';

/** The say of the recent correlations in the next bar. It fades as today's risk does. */
const RECENT_CORRELATION_SHARE = 0.5;
/** The rounds over which it is counted how often a security has a bar. */
const COUNTED_ROUNDS = 250;
/** During its warm-up, a security's variance starts at the others', as firmly as so many bars would make it. */
const NEWCOMER_PRIOR_BARS = 5;

/** What an outlook reads of a security in a portfolio's engine. */
interface Forecast {
  readonly symbol: string;
  readonly risk: RiskForecaster;
  /** Of its next bar, and the part of that which lasts. Both are fractions, and NaN during its warm-up. */
  readonly expectedReturn: number;
  readonly drift: number;
}

interface Position {
  readonly weight: number;
  readonly variance: number;
  readonly expectedReturn: number;
  readonly moves: Holding['moves'];
  readonly isWarm: boolean;
  /** The width of its losing tail, in standard deviations. */
  readonly tail: number;
}

/** Undefined while no security has a forecast. Time and memory grow in proportion to the securities. */
export function portfolioOutlook(
  record: PortfolioRecord,
  securities: readonly Forecast[],
  horizon: number,
  request: OutlookRequest,
): PortfolioOutlook | undefined {
  if (securities.every(({ expectedReturn }) => Number.isNaN(expectedReturn))) return undefined;
  const { firstBar, lastBar } = record.history;
  const { time, utcOffset } = record.columns;
  const closes = securities.map(({ symbol }) => record.of(symbol).close);
  const rounds = new Rounds(closes, firstBar, lastBar, MOST_MOVES);
  const outlooks: [string, Outlook | undefined][] = [];
  const positions: Position[] = [];
  for (const { symbol, risk, expectedReturn, drift } of securities) {
    const { close, volatility, weight: weights } = record.of(symbol);
    const isWarm = !Number.isNaN(expectedReturn);
    const past = readPastMoves({ firstBar, lastBar, time, utcOffset, close, volatility }, risk);
    const prospect = { risk, past, horizon, drift: drift / risk.volatility || 0, expectedReturn: expectedReturn || 0 };
    outlooks.push([symbol, isWarm ? securityOutlook(prospect, request) : undefined]);
    const weight = weights.at(lastBar);
    if (weight) positions.push({ weight, isWarm, ...overRounds(prospect, weight, rounds, request.bars) });
  }
  return { securities: Object.fromEntries(outlooks), ...combine(positions, rounds.count, request.bars) };
}

/** A share is held beside coins for fewer of its own bars than they have, since it has none at the weekend. */
function overRounds(prospect: Prospect, weight: number, rounds: Rounds, bars: number) {
  const { past, risk } = prospect;
  const { variance, expectedReturn } = project(prospect, Math.round(bars * barsPerRound(past, rounds)) || 1);
  const tail = weight > 0 ? risk.next.below : risk.next.above;
  return { variance, expectedReturn, tail, moves: movesByRound(past, rounds) };
}

function barsPerRound({ bars }: PastMoves, rounds: Rounds): number {
  const ages = bars.slice(-COUNTED_ROUNDS).flatMap((bar) => (bar >= rounds.firstBar ? rounds.ageOf(bar) : []));
  return ages.length > 1 ? (ages.length - 1) / (ages[0] - ages[ages.length - 1]) : 1;
}

function movesByRound({ bars, moves }: PastMoves, rounds: Rounds): Float64Array {
  const first = bars.findIndex((bar, index) => index > 0 && bar >= rounds.firstBar);
  if (first < 0) return new Float64Array(0);
  const byRound = new Float64Array(rounds.ageOf(bars[first]) + 1);
  for (let index = first; index < bars.length; index++) byRound[rounds.ageOf(bars[index])] = moves[index - 1];
  return byRound;
}

function combine(positions: Position[], rounds: number, bars: number): Omit<PortfolioOutlook, 'securities'> {
  const warm = positions.filter(({ isWarm }) => isWarm);
  const typicalVariance = warm.reduce((sum, { variance }) => sum + variance, 0) / warm.length;
  const joint = new JointRisk(rounds, RECENT_CORRELATION_SHARE * presentShare((bars - 1) / 2));
  let expectedReturn = 0;
  let grossRisk = 0;
  let tailRisk = 0;
  for (const position of positions.sort((one, other) => other.moves.length - one.moves.length)) {
    const { weight, moves, isWarm, variance } = position;
    const doubt = NEWCOMER_PRIOR_BARS / (NEWCOMER_PRIOR_BARS + moves.length);
    const isNewcomer = !isWarm && warm.length > 0;
    const risk = weight * Math.sqrt(isNewcomer ? variance + doubt * (typicalVariance - variance) : variance);
    joint.add({ risk, moves });
    expectedReturn += weight * position.expectedReturn;
    grossRisk += Math.abs(risk);
    tailRisk += Math.abs(risk) * position.tail;
  }
  const volatility = joint.volatilityOver(bars);
  const centre = log(Math.max(0, 1 + expectedReturn)) - (volatility * volatility) / 2;
  const fall = (volatility * tailRisk) / (grossRisk || 1);
  return {
    expectedReturn,
    volatility,
    valueAtRisk: 1 - exp(centre - fall),
    expectedShortfall: 1 - exp(centre - SHORTFALL_RATIO * fall),
  };
}
