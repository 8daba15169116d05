export type { CompoundingInterval, TradingHours } from '../core/calendar/calendar-view.js';
export type { Notice } from '../core/notice-log.js';
export type { MarketFacts, StylisedFacts, StylisedFactsOptions } from '../dataseries/verdict/stylised-facts.js';
export type {
  Verdict,
  VerdictContenders,
  VerdictEvidence,
  VerdictOptions,
  VerdictOutcome,
  VerdictSpan,
} from '../dataseries/verdict/verdict-types.js';
export type { ForecastSource } from '../signals/forecast-sources.js';
export type { Signal } from '../signals/signal.js';
export type { Trade } from '../simulation/trade.js';
