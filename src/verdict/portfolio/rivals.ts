import { MONTH } from '../../core/bar-interval.js';
import { YEAR } from '../../core/calendar/clock.js';
import { clamp } from '../../core/portable-math.js';
import { ranksOf } from '../../core/ranks.js';
import type { SecurityColumns } from '../../forecast/portfolio-record.js';
import { TILT_WITH_SHORTS } from '../../signals/sizing/tilts.js';
import { pastSetting } from '../backtest.js';
import type { PortfolioView } from './portfolio-verdict.js';

/** One security's past closes, and what the rivals make of them. Give it the portfolio's bars in order. */
export class RivalScores {
  /** Minus the return of its last bar. This and the next are NaN where its past is too short. */
  reversal = Number.NaN;
  /** Its return from twelve months ago to one month ago. */
  momentum = Number.NaN;
  private past: { time: number; close: number }[] = [];
  /** How many of the past closes are a year old, and a month. */
  private yearOld = 0;
  private monthOld = 0;

  constructor(private readonly columns: SecurityColumns) {}

  moveTo(bar: number, time: number): void {
    // One that comes back may be quoted in other units.
    if (this.columns.ended.at(bar)) [this.past, this.yearOld, this.monthOld] = [[], 0, 0];
    const { past } = this;
    const close = this.columns.close.at(bar);
    if (close > 0) past.push({ time, close });
    while (past[this.yearOld]?.time <= time - YEAR) this.yearOld++;
    while (past[this.monthOld]?.time <= time - MONTH) this.monthOld++;
    this.reversal = past.length > 1 ? 1 - past[past.length - 1].close / past[past.length - 2].close : Number.NaN;
    this.momentum = this.yearOld > 0 ? past[this.monthOld - 1].close / past[this.yearOld - 1].close - 1 : Number.NaN;
  }
}

interface WeightLimits {
  readonly neutral: number;
  readonly maxExposure: number;
  readonly maxWeight: number;
  readonly allowShort: boolean;
}

/** Equal weights are always fully invested, as buy-and-hold is. */
export const FULLY_INVESTED: WeightLimits = { neutral: 1, maxExposure: 1, maxWeight: 1, allowShort: false };

/** The limits that held at each bar. The portfolio's past advice kept to those, so its rivals' must. */
export function pastLimits(view: PortfolioView): (bar: number) => WeightLimits {
  const { signals, sizing } = view.settings;
  const neutral = pastSetting(view, 'sizing.neutral', sizing.neutral);
  const maxExposure = pastSetting(view, 'sizing.maxExposure', sizing.maxExposure);
  const maxWeight = pastSetting(view, 'maxWeight', view.settings.maxWeight);
  const allowShort = pastSetting(view, 'signals.allowShort', signals.allowShort);
  return (bar) => ({
    neutral: Math.min(neutral(bar), maxExposure(bar)),
    maxExposure: maxExposure(bar),
    maxWeight: maxWeight(bar),
    allowShort: allowShort(bar),
  });
}

/** From −1 for the lowest score to 1 for the highest, and 0 for none. */
export function tiltsOf(scores: readonly number[]): number[] {
  const ranks = ranksOf(scores.filter((score) => !Number.isNaN(score)));
  let next = 0;
  return scores.map((score) => (Number.isNaN(score) ? 0 : ranks[next++]));
}

/** Whether a security belongs to the portfolio at a bar, and if so whether it can be traded. */
export type Presence = 'absent' | 'closed' | 'open';

/** Equal weights, tilted as far as the portfolio may tilt its own. One that is closed keeps its standing weight. */
export function rivalWeights(
  presences: readonly Presence[],
  tilts: readonly number[],
  standing: readonly number[],
  { neutral, maxExposure, maxWeight, allowShort }: WeightLimits,
): number[] {
  const share = 1 / presences.filter((presence) => presence !== 'absent').length;
  const strength = allowShort ? TILT_WITH_SHORTS : 1;
  let [asked, room] = [0, maxExposure];
  const wanted = presences.map((presence, index) => {
    if (presence === 'absent') return 0;
    if (presence === 'closed') {
      room -= Math.abs(standing[index]);
      return standing[index];
    }
    const weight = clamp(share * (neutral + strength * (tilts[index] ?? 0)), allowShort ? -maxWeight : 0, maxWeight);
    asked += Math.abs(weight);
    return weight;
  });
  const fit = asked > Math.max(0, room) + 1e-9 ? Math.max(0, room) / asked : 1;
  return wanted.map((weight, index) => (presences[index] === 'open' ? fit * weight : weight));
}
