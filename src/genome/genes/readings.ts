/**
 * The formulas of the genes that read a bar or an agent. Their definitions call these functions, and the kernel compiles
 * this same file against stand-ins for the inputs (assembly/stand-ins/).
 */
import { keyedUniform, polarNormal, scramble } from '../../core/chance.js';
import { type Whole, whole } from '../../core/kernel/portable.js';
import { clamp } from '../../core/portable-math.js';
import type { GeneInputs } from '../inputs/gene-inputs.js';
import type { MarketTapes } from '../inputs/market-tapes.js';
import type { Tape } from '../inputs/tape.js';
import { volatility } from '../inputs/volatility.js';
import { Form, MAX_LAG } from '../layout.js';
import { change } from './formulas.js';
import { deviation, exponentialAverage, moneyFlow, relativeStrength, stochasticLead, usualStep } from './indicators.js';
import { slowReading } from './slow-readings.js';

/** Technical indicators need some bars to mean anything, so their window is the lag plus this. */
const EXTRA_WINDOW = 9;
/** A measure of this many standard deviations gives a full position. */
export const FULL_DEVIATIONS = 3;
/** The bars that say what is usual for a range, a volume or a custom input. */
const USUAL_BARS = 60;
const RANDOM_LIMIT_WIDTH = 3.5;
const HOUR = 3600000.0;

/** The forms from `Open` to `FollowingLimit`. */
export function indicator(form: Form, market: MarketTapes, lag: Whole): number {
  const close = market.close;
  const bars = lag + EXTRA_WINDOW;
  switch (form) {
    case Form.Open:
      return market.open.at(lag);
    case Form.High:
      return market.high.at(lag);
    case Form.Low:
      return market.low.at(lag);
    case Form.Close:
      return close.at(lag);
    case Form.Bid:
      return market.bid.at(lag) || close.at(lag);
    case Form.Ask:
      return market.ask.at(lag) || close.at(lag);
    case Form.MeanClose:
      return close.mean(lag);
    case Form.LowestClose:
      return close.lowest(lag);
    case Form.HighestClose:
      return close.highest(lag);
    case Form.Volume:
      return market.volume.at(lag);
    case Form.MeanVolume:
      return market.volume.mean(lag);
    case Form.LowestVolume:
      return market.volume.lowest(lag);
    case Form.HighestVolume:
      return market.volume.highest(lag);
    case Form.HasRisen:
      return +(close.at(1) > close.at(1 + lag));
    case Form.IsUpBar:
      return market.rises.at(lag);
    case Form.BarsSinceLowest:
      return close.lagOfLowest(lag);
    case Form.BarsSinceHighest:
      return close.lagOfHighest(lag);
    case Form.Volatility:
      return volatility(market.logReturns, market.squaredLogReturns, bars);
    case Form.ExponentialAverage:
      return exponentialAverage(close, bars);
    case Form.IsStrong:
      return +(relativeStrength(market, bars) >= 80);
    case Form.IsWeak:
      return +(relativeStrength(market, bars) <= 20);
    case Form.IsFlowingIn:
      return +(moneyFlow(market, bars) >= 80);
    case Form.IsFlowingOut:
      return +(moneyFlow(market, bars) <= 20);
    case Form.IsStochasticAbove:
      return +(stochasticLead(market, bars) > 0);
    case Form.IsStochasticBelow:
      return +(stochasticLead(market, bars) < 0);
    case Form.RevertingLimit:
      return close.at(1) + (2 * (close.mean(lag + 1) - close.at(1))) / (lag + 1);
    default:
      return close.at(1) + (close.at(1) - close.at(lag + 1)) / lag;
  }
}

/** Any other form that has no formula in formulas.ts. */
export function reading(form: Form, inputs: GeneInputs, a: number, b: number, c: number): number {
  const real = inputs.real;
  const lag = whole(a);
  if (form >= Form.SlowTrend && form <= Form.InputRank) return slowReading(form, inputs, lag, whole(b));
  switch (form) {
    case Form.RateOfChange:
      return rateOfChange(real, lag, whole(b));
    case Form.Scale:
      return scaled(real, a);
    case Form.Spread:
      return spread(inputs.market(whole(a)));
    case Form.BarRange:
      return (real.high.at(lag) - real.low.at(lag)) / real.close.at(lag);
    case Form.HasUpBars:
      return +(inputs.market(whole(c)).rises.sum(lag) >= b);
    case Form.IsMonday:
    case Form.IsTuesday:
    case Form.IsWednesday:
    case Form.IsThursday:
    case Form.IsFriday:
      return +(inputs.weekday === 1 + form - Form.IsMonday);
    case Form.LongAverage10:
    case Form.LongAverage20:
    case Form.LongAverage50:
    case Form.LongAverage100:
    case Form.LongAverage200:
      return inputs.longAverages[form - Form.LongAverage10];

    case Form.Custom:
      return inputs.customInput(whole(10 * b + c)).at(lag);
    case Form.MeanCustom:
      return inputs.customInput(whole(10 * b + c)).mean(lag);
    case Form.LowestCustom:
      return inputs.customInput(whole(10 * b + c)).lowest(lag);
    case Form.HighestCustom:
      return inputs.customInput(whole(10 * b + c)).highest(lag);

    case Form.Move:
      return inDeviations(real.logReturns.at(lag), real.recentVolatility());
    case Form.Trend:
      return trendOf(real.logReturns.sum(lag), real.recentVolatility(), lag);
    case Form.Place:
      return place(real, lag);
    case Form.OpenGap:
      return inDeviations(real.open.at(lag) / real.close.at(lag + 1) - 1, real.recentVolatility() / 2);
    case Form.Unrest:
      return unrest(real.squaredLogReturns, lag, inputs.bar);
    case Form.Width:
      return againstUsual(meanRange(real, lag), meanRange(real, USUAL_BARS));
    case Form.Activity:
      return againstUsual(real.volume.mean(lag), real.volume.mean(USUAL_BARS));
    case Form.IsInHours:
      return +(hoursSince(inputs.wallTime, a) < b);
    case Form.IsAtTurnOfMonth:
      return +(inputs.dayOfMonth > inputs.daysInMonth - a + 1 || inputs.dayOfMonth < b);
    case Form.InputLevel:
      return level(inputs.customInput(whole(b) - 1), lag);
    case Form.InputShift:
      return shift(inputs.customInput(whole(b) - 1), lag);
    case Form.Lead:
      return inDeviations(inputs.leads.at(lag), real.recentVolatility());
    case Form.GroupMove:
      return inputs.peers.meanTrend(lag);
    case Form.ReturnRank:
      return inputs.peers.returnRank(lag);
    case Form.RiskRank:
      return inputs.peers.riskRank(lag);

    case Form.AgentPosition:
      return inputs.agent.position();
    case Form.OppositePosition:
      return -inputs.agent.position();
    case Form.AddedPosition:
      return a * b + inputs.agent.position();
    case Form.AgentReturn:
      return inputs.agent.recentReturn();
    case Form.RandomPosition:
      return 2 * chance(inputs, 0) - 1;
    default:
      return randomLimit(inputs);
  }
}

/** @inline */
export function rateOfChange(market: MarketTapes, lag: Whole, bars: Whole): number {
  return change(market.close.at(lag), market.close.at(startOfChange(lag, bars)));
}

/** The lag of the close that a rate of change starts from. */
export function startOfChange(lag: Whole, bars: Whole): Whole {
  return lag + bars > MAX_LAG ? MAX_LAG + 1 : lag + bars;
}

/** @inline */
export function scaled(market: MarketTapes, value: number): number {
  const full = FULL_DEVIATIONS * market.recentVolatility();
  return clamp(value / (full > 0 ? full : Infinity), -1, 1);
}

function spread(market: MarketTapes): number {
  const bid = market.bid.at(1);
  const ask = market.ask.at(1);
  return bid > 0 && ask > 0 ? (ask - bid) / market.close.at(1) : 0;
}

function inDeviations(value: number, usual: number): number {
  return usual > 0 ? clamp(value / (FULL_DEVIATIONS * usual), -1, 1) : 0;
}

/** How far a recent mean is above the usual one, as a position: ±1 from twice or none. */
function againstUsual(recent: number, usual: number): number {
  return usual > 0 ? clamp(recent / usual - 1, -1, 1) : 0;
}

export function trendOf(logReturn: number, volatility: number, bars: Whole): number {
  return inDeviations(logReturn, volatility * Math.sqrt(bars));
}

function place(market: MarketTapes, bars: Whole): number {
  const lowest = market.low.lowest(bars);
  const highest = market.high.highest(bars);
  return highest > lowest ? clamp((2 * market.close.at(1) - lowest - highest) / (highest - lowest), -1, 1) : 0;
}

function unrest(squares: Tape, bars: Whole, barsSoFar: number): number {
  const usual = Math.sqrt(squares.sum(MAX_LAG) / Math.min(barsSoFar, MAX_LAG));
  return againstUsual(Math.sqrt(squares.sum(bars) / bars), usual);
}

function meanRange(market: MarketTapes, bars: Whole): number {
  return (market.high.sum(bars) - market.low.sum(bars)) / bars;
}

/** Whole hours since the clock last showed this hour. */
function hoursSince(wallTime: number, hour: number): number {
  const hours = Math.floor(wallTime / HOUR) - hour;
  return hours - 24 * Math.floor(hours / 24);
}

function level(input: Tape, lag: Whole): number {
  return inDeviations(input.at(lag) - input.mean(USUAL_BARS), deviation(input, USUAL_BARS));
}

function shift(input: Tape, bars: Whole): number {
  return inDeviations(input.at(1) - input.at(1 + bars), usualStep(input, USUAL_BARS) * Math.sqrt(bars));
}

/** This agent's uniform number for this bar. Each `draw` gives an independent one. */
function chance(inputs: GeneInputs, draw: Whole): number {
  return keyedUniform(scramble((scramble(inputs.chanceKey ^ whole(inputs.bar)) + draw) | 0), inputs.agent.slot);
}

function randomLimit(inputs: GeneInputs): number {
  // Draw 0 is RndPos's.
  const market = chance(inputs, 1) < 0.5 ? inputs.real : inputs.virtual;
  let normal = Number.NaN;
  for (let draw = 2; Number.isNaN(normal); draw += 2)
    normal = polarNormal(chance(inputs, draw), chance(inputs, draw + 1));
  return market.close.at(1) * (1 + RANDOM_LIMIT_WIDTH * market.recentVolatility() * normal);
}
