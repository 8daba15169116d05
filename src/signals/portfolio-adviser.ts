import type * as z from 'zod/mini';
import { YEAR } from '../core/calendar/clock.js';
import type { PortfolioEngine } from '../engine/portfolio/portfolio-engine.js';
import type { PortfolioRecord } from '../forecast/portfolio-record.js';
import { NEW_PACE } from '../genome/inputs/pace.js';
import { type AdviceContext, type AdviceSettings, type AdvisedSecurity, type Adviser, mandateOf } from './adviser.js';
import { isSignificant } from './score-forecast.js';
import { givenShareOf } from './sizing/neutral-weights.js';
import { policyFor, type policyState, type SavedPolicy } from './sizing/policies.js';
import type { Candidate, Mandate, SizingBasis } from './sizing/policy.js';

/** Years without bars, or a start with monthly ones, make yearly risk seem small. Then the pace of so many bars counts. */
const RECENT_BARS = 250;

/** What the adviser needs to know of the portfolio at the newest bar. */
export interface AdvisedPortfolio {
  readonly record: PortfolioRecord;
  readonly engine: PortfolioEngine;
  readonly settings: Required<AdviceSettings>;
  /** Whether a limit has changed since the bar before. */
  readonly areLimitsNew: boolean;
  /** The securities that may be held. */
  readonly roster: { has(symbol: string): boolean };
}

/** Turns a portfolio's forecasts into weights. */
export class PortfolioAdviser implements Adviser {
  policy: SavedPolicy;
  private listed: AdvisedSecurity[] = [];

  constructor(private readonly portfolio: AdvisedPortfolio) {
    this.policy = policyFor(portfolio.settings, 'portfolio');
  }

  get securities(): readonly AdvisedSecurity[] {
    const { securities } = this.portfolio.record;
    if (this.listed.length !== securities.size)
      this.listed = [...securities].map(([symbol, prices]) => ({ symbol, prices, advice: prices.weight }));
    return this.listed;
  }

  get hasForecasts(): boolean {
    return this.portfolio.engine.started !== undefined;
  }

  advise(context: AdviceContext): void {
    const { record } = this.portfolio;
    const candidates = this.candidates(context);
    const advised = this.policy.advise(candidates, this.mandate());
    for (let index = 0; index < candidates.length; index++)
      record.of(candidates[index].symbol).weight.set(advised[index]);
  }

  sizingBasis(): SizingBasis | undefined {
    return this.policy.basis?.(this.mandate());
  }

  loadState(state: z.infer<typeof policyState>): void {
    this.policy = policyFor(this.portfolio.settings, 'portfolio', state);
  }

  private mandate(): Mandate {
    const { record, settings, areLimitsNew: isNew } = this.portfolio;
    const { firstBar, lastBar } = record.history;
    const time = record.columns.time.at(lastBar);
    const paceSince = (bar: number) => ((lastBar - bar) * YEAR) / (time - record.columns.time.at(bar) || Infinity);
    const [usual, recent] = [paceSince(firstBar), paceSince(Math.max(firstBar, lastBar - RECENT_BARS))];
    const barsPerYear = recent > NEW_PACE * usual ? recent : usual;
    return mandateOf(settings, { time, barsPerYear, mustBeFlat: false, isNew });
  }

  private candidates(context: AdviceContext): Candidate[] {
    const { portfolio } = this;
    const { engine, record, settings } = portfolio;
    const candidates: Candidate[] = [];
    for (const { symbol, score, expectedReturn, drift, risk, inputs } of engine.securities) {
      if (!portfolio.roster.has(symbol)) continue;
      const columns = record.of(symbol);
      candidates.push({
        symbol,
        standing: columns.weight.at(record.history.lastBar - 1) || 0,
        edge: isSignificant(expectedReturn, settings.signals.significantRange)
          ? expectedReturn - engine.drift * risk.volatility
          : Number.NaN,
        drift,
        rulePosition: engine.hasFixedRule ? score : Number.NaN,
        volatility: risk.volatility,
        age: inputs.bar,
        barsPerYear: inputs.slow.barsPerYear,
        maxWeight: givenShareOf(symbol, settings.weights) > 0 ? context.termsOf(symbol).maxWeight : 0,
        bar: context.tradedBar(symbol, columns),
      });
    }
    return candidates;
  }
}
