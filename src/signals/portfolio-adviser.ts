import { YEAR } from '../core/calendar/clock.js';
import type { PortfolioEngine } from '../engine/portfolio/portfolio-engine.js';
import type { PortfolioRecord } from '../forecast/portfolio-record.js';
import { type AdviceContext, type AdviceSettings, type AdvisedSecurity, type Adviser, mandateOf } from './adviser.js';
import { isSignificant } from './score-forecast.js';
import { Allocator } from './sizing/allocator.js';
import { givenShareOf } from './sizing/neutral-weights.js';
import type { Candidate } from './sizing/policy.js';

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
  readonly policy = new Allocator();
  private listed: AdvisedSecurity[] = [];

  constructor(private readonly portfolio: AdvisedPortfolio) {}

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
    const { record, settings, areLimitsNew } = this.portfolio;
    const { firstBar, lastBar } = record.history;
    const { time } = record.columns;
    const barsPerYear = ((lastBar - firstBar) * YEAR) / (time.at(lastBar) - time.at(firstBar) || Infinity);
    const mandate = mandateOf(settings, { barsPerYear, mustBeFlat: false }, areLimitsNew);
    const candidates = this.candidates(context);
    const advised = this.policy.advise(candidates, mandate);
    for (let index = 0; index < candidates.length; index++)
      record.of(candidates[index].symbol).weight.set(advised[index]);
  }

  private candidates(context: AdviceContext): Candidate[] {
    const { portfolio } = this;
    const { engine, record, settings } = portfolio;
    const candidates: Candidate[] = [];
    for (const { symbol, expectedReturn, risk, inputs } of engine.securities) {
      if (!portfolio.roster.has(symbol)) continue;
      const columns = record.of(symbol);
      candidates.push({
        symbol,
        standing: columns.weight.at(record.history.lastBar - 1) || 0,
        edge: isSignificant(expectedReturn, settings.signals.significantRange)
          ? expectedReturn - engine.drift * risk.volatility
          : Number.NaN,
        volatility: risk.volatility,
        age: inputs.bar,
        maxWeight: givenShareOf(symbol, settings.weights) > 0 ? context.termsOf(symbol).maxWeight : 0,
        bar: context.tradedBar(symbol, columns),
      });
    }
    return candidates;
  }
}
