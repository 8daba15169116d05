import { clamp } from '../../core/portable-math.js';
import { ranksOf } from '../../core/ranks.js';
import { wallTimeAt } from '../../dataseries/period.js';
import { ENDINGS } from '../../forecast/portfolio-record.js';
import { RiskForecaster } from '../../forecast/risk/risk-forecaster.js';
import { isWorthMoving } from '../../signals/sizing/buffer.js';
import { isLimit, WEIGHT_ROUNDING } from '../../signals/sizing/limits.js';
import { givenShareOf, NeutralWeights } from '../../signals/sizing/neutral-weights.js';
import type { Candidate, NeutralMix } from '../../signals/sizing/policy.js';
import { TILT_WITH_SHORTS } from '../../signals/sizing/tilts.js';
import { pastLimits, pastSetting } from '../backtest.js';
import { monthly, PastMoves, trendExposure } from '../past-moves.js';
import type { PortfolioView } from './portfolio-verdict.js';

/** Whether a security belongs to the portfolio at a bar, and if so whether it can be traded. */
export type Presence = 'absent' | 'closed' | 'open';

/** Gives the weights after each bar in turn, from the oldest in history. */
export type Rival = (bar: number, presences: readonly Presence[], standing: readonly number[]) => readonly number[];

type Limits = ReturnType<ReturnType<typeof pastLimits>>;

/** Equal weights are always fully invested, as buy-and-hold is. */
const FULLY_INVESTED: Limits = { neutral: 1, maxExposure: 1, allowShort: false, maxWeightOf: () => 1 };
/** One that comes with a forecast of its risk has had this many bars, for all that matters. */
const SETTLED_AGE = 1000;
const QUOTED = ['open', 'high', 'low', 'close', 'volume'] as const;
const IDLE_BAR = { change: 0, interest: 0 };

export function presencesAt({ securities }: PortfolioView, bar: number): Presence[] {
  return securities.map(({ weight, close }) => {
    if (Number.isNaN(weight.at(bar))) return 'absent';
    return close.at(bar) > 0 ? 'open' : 'closed';
  });
}

/** The wanted weights, as far as the limits allow. One that is closed keeps its standing weight. */
function withinLimits(
  wantedOf: (index: number) => number,
  presences: readonly Presence[],
  standing: readonly number[],
  { maxExposure, maxWeightOf, allowShort }: Limits,
): number[] {
  let [asked, room] = [0, maxExposure];
  const wanted = presences.map((presence, index) => {
    if (presence === 'absent') return 0;
    if (presence === 'closed') {
      room -= Math.abs(standing[index]);
      return standing[index];
    }
    const weight = clamp(wantedOf(index), allowShort ? -maxWeightOf(index) : 0, maxWeightOf(index));
    asked += Math.abs(weight);
    return weight;
  });
  if (asked <= Math.max(0, room) + WEIGHT_ROUNDING) return wanted;
  return wanted.map((weight, index) => (presences[index] === 'open' ? (Math.max(0, room) / asked) * weight : weight));
}

const equalShare = (presences: readonly Presence[]) =>
  1 / presences.reduce((count, presence) => count + Number(presence !== 'absent'), 0);

export const equalWeights: Rival = (_, presences, standing) => {
  const share = equalShare(presences);
  return withinLimits(() => share, presences, standing, FULLY_INVESTED);
};

/** Equal weights, tilted by the ranks of a past move as far as the portfolio may tilt its own. */
export function tiltedWeights(view: PortfolioView, figure: 'reversal' | 'momentum'): Rival {
  const limitsAt = pastLimits(view);
  const moves = new PastMoves(view);
  const tiltsAt = (bar: number) => {
    moves.moveTo(bar);
    const isRanked = (presence: Presence) => presence === 'open' || (presence === 'closed' && figure === 'momentum');
    const scores = presencesAt(view, bar).map((presence, index) =>
      isRanked(presence) ? moves[figure](index) : Number.NaN,
    );
    const ranks = ranksOf(scores.filter((score) => !Number.isNaN(score)));
    let next = 0;
    return scores.map((score) => (Number.isNaN(score) ? 0 : ranks[next++]));
  };
  const dueTiltsAt = figure === 'momentum' ? monthly(view, tiltsAt) : tiltsAt;
  return (bar, presences, standing) => {
    const [limits, tilts, share] = [limitsAt(bar), dueTiltsAt(bar), equalShare(presences)];
    const strength = limits.allowShort ? TILT_WITH_SHORTS : 1;
    return withinLimits((index) => share * (limits.neutral + strength * tilts[index]), presences, standing, limits);
  };
}

/** History has a security's volatility only once it has a score. Until then it is forecast anew, as it was at the time. */
function inverseVolatilityShares(view: PortfolioView) {
  const neutral = new NeutralWeights();
  const newcomer = () => ({ age: 0, risk: new RiskForecaster() });
  const states = view.securities.map(newcomer);
  return (bar: number, presences: readonly Presence[]) => {
    const candidates: Candidate[] = [];
    for (const [index, columns] of view.securities.entries()) {
      if (columns.ended.at(bar) === ENDINGS.removed) states[index] = newcomer();
      if (presences[index] === 'absent') continue;
      const [state, isOpen] = [states[index], presences[index] === 'open'];
      let volatility = columns.volatility.at(bar);
      if (isOpen) state.age = state.age === 0 && volatility > 0 ? SETTLED_AGE : state.age + 1;
      if (isOpen && Number.isNaN(volatility)) {
        const [open, high, low, close, volume] = QUOTED.map((name) => columns[name].at(bar) || 0);
        state.risk.observe(wallTimeAt(view, bar), { open, high, low, close, volume, bid: 0, ask: 0 });
        volatility = state.risk.volatility;
      }
      // The shares go by no more of a candidate than this.
      candidates.push({
        symbol: view.symbols[index],
        volatility,
        age: state.age,
        bar: isOpen ? IDLE_BAR : undefined,
      } as Candidate);
    }
    neutral.observe(candidates, 'inverseVolatility');
    let next = 0;
    return presences.map((presence) => (presence === 'absent' ? 0 : neutral.shareOf(next++)));
  };
}

/** Each security's part of the neutral weights, by the setting `weights` as it stood at each bar. */
function neutralShares(view: PortfolioView) {
  const { weights } = view.settings;
  const mixAt = pastSetting<NeutralMix>(view, 'weights', weights);
  const givenAt = view.symbols.map((symbol) => pastSetting(view, ['weights', symbol], givenShareOf(symbol, weights)));
  const isEverByRisk = [weights, ...view.settingChanges.map(({ from }) => from)].includes('inverseVolatility');
  const byRiskAt = isEverByRisk ? inverseVolatilityShares(view) : undefined;
  return (bar: number, presences: readonly Presence[]) => {
    const [mix, byRisk] = [mixAt(bar), byRiskAt?.(bar, presences)];
    if (byRisk && mix === 'inverseVolatility') return { shares: byRisk, isSteady: false };
    const given = presences.map((presence, index) =>
      presence === 'absent' ? 0 : mix === 'equal' ? 1 : (givenAt[index](bar) ?? 0),
    );
    const total = given.reduce((sum, share) => sum + share, 0);
    return { shares: given.map((share) => share / (total || 1)), isSteady: true };
  };
}

/**
 * The user's neutral weights, or with `followsTrend` each of them times the trend rule's position. Weights that go by
 * risk move only by a worthwhile step, as the advice does, unless a security, a setting or a trend is new.
 */
export function neutralWeights(view: PortfolioView, followsTrend = false): Rival {
  const [limitsAt, sharesAt, moves] = [pastLimits(view), neutralShares(view), new PastMoves(view)];
  const trendsAt = monthly(view, (bar) => view.securities.map((_, index) => moves.moveTo(bar).trend(index)));
  const changedAt = new Set(view.settingChanges.filter(({ setting }) => isLimit(setting)).map(({ bar }) => bar + 1));
  let before: { presences: readonly Presence[]; trends?: number[] | undefined } = { presences: [] };
  return (bar, presences, standing) => {
    const [limits, { shares, isSteady }] = [limitsAt(bar), sharesAt(bar, presences)];
    const trends = followsTrend ? trendsAt(bar) : undefined;
    const exposureOf = (index: number) => (trends ? trendExposure(trends[index], limits) : limits.neutral);
    const wanted = withinLimits((index) => shares[index] * exposureOf(index), presences, standing, limits);
    if (isSteady) return wanted;
    const isNew =
      changedAt.has(bar) ||
      trends !== before.trends ||
      presences.some((now, index) => (now === 'absent') !== ((before.presences[index] ?? 'absent') === 'absent'));
    before = { presences, trends };
    return isNew || isWorthMoving(standing, wanted) ? wanted : standing;
  };
}
