/**
 * Models, their series and their results. It needs nothing from Node, so it also runs in a browser.
 * @module adaptive-market
 */

export type { Bar } from './core/bar.js';
export type { CompoundingInterval, TradingHours } from './core/calendar/calendar-view.js';
export { AdaptiveMarketError, type ErrorCode } from './core/errors.js';
export type { Notice } from './core/notice-log.js';
export type { BuiltInSeries } from './dataseries/built-in-series.generated.js';
export { defineSeries } from './dataseries/define-series.js';
export type { Distribution, DistributionSummary } from './dataseries/distribution.js';
export type {
  PerformanceFigures,
  PerformanceOptions,
  PerformanceOverview,
} from './dataseries/overview/performance-overview.js';
export type { Period } from './dataseries/period.js';
export type { PortfolioAccess } from './dataseries/portfolio-access.js';
export type {
  BarRange,
  PortfolioSeriesName,
  SeriesAccess,
  SeriesColumn,
  SeriesInfo,
  SeriesInput,
  SeriesName,
  SeriesParameters,
  SeriesPastValue,
  SeriesPoint,
  SeriesReference,
  SeriesRow,
  SeriesValue,
  UserSeries,
} from './dataseries/series-access.js';
export type { SeriesUnit } from './dataseries/series-definition.js';
export type { SeriesTransforms } from './dataseries/transforms.js';
export type { ExplainedRule, ExplainOptions, Explanation } from './engine/explanation/explain-forecast.js';
export type { Agent, PortfolioAgent } from './engine/inspection/describe-agent.js';
export type { ForecastSource } from './forecast/forecast-sources.js';
export type { Outlook, OutlookOptions, PortfolioOutlook } from './forecast/outlook/outlook.js';
export { defineGene, type GeneContext, type GeneMarket, type GeneValue, type UserGene } from './genome/define-gene.js';
export type { GeneType } from './genome/gene.js';
export type { GenomeTest } from './genome/operators/genome-tester.js';
export { printRule, type Rule } from './genome/rule.js';
export type { StepResult } from './model/bar-cycle.js';
export { Ensemble, type EnsembleMember, type EnsembleResult, type EnsembleSettings } from './model/ensemble.js';
export type { Extensions } from './model/extensions.js';
export { Forecaster } from './model/forecaster.js';
export { type GeneInfo, type GenomeTestOptions, parseRule, testGenomes } from './model/genome-tools.js';
export { Model } from './model/model.js';
export type { PortfolioBars } from './model/portfolio/align-by-time.js';
export type { PortfolioRunOptions } from './model/portfolio/merge-feeds.js';
export { Portfolio } from './model/portfolio/portfolio.js';
export type { PortfolioResult } from './model/portfolio/portfolio-result.js';
export type { PortfolioSettings } from './model/portfolio/settings.js';
export type { RunOptions, RunProgress } from './model/run-bars.js';
export type { ResolvedSettings, Settings } from './model/settings.generated.js';
export type { SettingChange } from './model/settings-history.js';
export { type AdapterOptions, barFromObject, barFromOhlcv, type DatedQuote } from './quotes/adapters.js';
export { type PollQuotesOptions, pollQuotes } from './quotes/poll-quotes.js';
export { type QuoteInput, type QuoteSource, quoteSource } from './quotes/quote-source.js';
export type { Signal } from './signals/signal.js';
export type { OrderPlan } from './simulation/orders.js';
export type { Trade } from './simulation/trade-list.js';
export type { PortfolioVerdict } from './verdict/portfolio/portfolio-verdict.js';
export type { MarketFacts, StylisedFacts, StylisedFactsOptions } from './verdict/stylised-facts.js';
export type {
  Caution,
  HorizonEvidence,
  Verdict,
  VerdictContenders,
  VerdictEvidence,
  VerdictOptions,
  VerdictOutcome,
  VerdictSpan,
} from './verdict/verdict.js';
export type { MarketDepth, OrderBook } from './virtual-market/market-depth.js';
