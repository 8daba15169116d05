export type { Bar } from './core/bar.js';
export { AdaptiveMarketError, type ErrorCode } from './core/errors.js';
export * from './dataseries/public.js';
export {
  defineGene,
  type GeneContext,
  type GeneDefinition,
  type GeneMarket,
  type GeneValue,
} from './genome/define-gene.js';
export type { GeneType } from './genome/gene.js';
export type { GenomeTest } from './genome/operators/genome-tester.js';
export { printRule, type Rule } from './genome/rule.js';
export type { Agent } from './model/agent-info.js';
export type { ExplainedRule, ExplainOptions, Explanation } from './model/explanation/explain.js';
export type { Extensions } from './model/extensions.js';
export type { StepResult } from './model/forecast-pipeline.js';
export type { Forecaster } from './model/forecaster.js';
export { type GeneInfo, type GenomeTestOptions, parseRule, testGenomes } from './model/genome-tools.js';
export * from './model/keeping-public.js';
export { Model } from './model/model.js';
export type { RunOptions, RunProgress } from './model/run-bars.js';
export type { ResolvedSettings, Settings } from './model/settings.js';
export * from './model/trading-public.js';
export * from './quotes/public.js';
export type { DepthLevel, MarketDepth, OrderBook } from './virtual-market/market-depth.js';
