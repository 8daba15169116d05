import { clamp } from '../../core/portable-math.js';
import { ranksOf } from '../../core/ranks.js';
import { TILT_WITH_SHORTS } from '../../signals/sizing/tilts.js';
import { pastSetting } from '../past-setting.js';
import type { PortfolioView } from './portfolio-verdict.js';

export interface WeightLimits {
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
