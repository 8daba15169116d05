import * as z from 'zod';
import { MINUTE } from '../core/bar.js';
import { AdaptiveMarketError } from '../core/errors.js';
import { showValue } from '../core/validate.js';
import { REMEMBERED_BARS } from '../dataseries/catalogue/agent-measures.js';
import type { SeriesInfo, SeriesName } from '../dataseries/series-access.js';
import { Forecaster } from '../model/forecaster.js';
import type { Model } from '../model/model.js';
import { Portfolio } from '../model/portfolio/portfolio.js';
import { DIRECTIONS, type Signal } from '../signals/signal.js';
import { decimal, formatValue } from './figures/format.js';
import type { LatestTrades } from './figures/trades-table.js';
import { whyIdle } from './standing-of.js';
import { describePast } from './text/format-explanation.js';

/** A series whose name and parameters have yet to be checked by the model. */
export interface SeriesRequest {
  name: string;
  params?: Record<string, unknown>;
}

/** Typed as a user's series, whose parameters are open. */
export const asSeriesName = (name: string) => name as Extract<SeriesName, `user.${string}`>;

/** The option `warnings` of a report or a dashboard, as texts. */
export const warningList = z
  .array(z.union([z.string(), z.object({ message: z.string() }).transform(({ message }) => message)]))
  .default([]);

export function checkModel(model: unknown, caller: string): asserts model is Forecaster {
  if (model instanceof Forecaster) return;
  if (model instanceof Portfolio) {
    throw new AdaptiveMarketError(
      'DASHBOARD_INVALID_MODEL',
      `${caller} takes a Model or an Ensemble, not a Portfolio. For a page about a portfolio, use renderReport.`,
    );
  }
  const message = `${caller} takes a Model or an Ensemble, but got ${showValue(model)}. Pass one, awaited if it is loaded.`;
  throw new AdaptiveMarketError('DASHBOARD_INVALID_MODEL', message);
}

const catalogues = new WeakMap<Forecaster, Map<string, SeriesInfo>>();

/** A model's series never change, and listing them builds every JSON Schema. */
export function catalogueOf(model: Forecaster): Map<string, SeriesInfo> {
  const catalogue = catalogues.get(model) ?? new Map(model.series.list().map((info) => [info.name as string, info]));
  catalogues.set(model, catalogue);
  return catalogue;
}

/** The kind and unit of a series with these parameters. Throws the model's own error if they are not valid. */
export function describeSeries(model: Forecaster, { name, params = {} }: SeriesRequest) {
  model.history(asSeriesName(name), params, { fromBar: 1, toBar: 0 });
  const { kind, unit } = catalogueOf(model).get(name) as SeriesInfo;
  if (params.autocorrelation) return { kind, unit: 'ratio' as const };
  if (params.inCash) return { kind, unit: 'cash' as const };
  return { kind, unit: params.relative && unit !== 'none' ? ('fraction' as const) : unit };
}

/** A series from one bar to another: NaN where it has no value, a signal as its direction, a distribution as its mean. */
export function readColumn(model: Forecaster, { name, params }: SeriesRequest, fromBar: number, toBar: number) {
  const column = new Float64Array(Math.max(0, toBar - fromBar + 1)).fill(Number.NaN);
  for (const point of model.history(asSeriesName(name), params, { fromBar, toBar })) {
    const value = point.value as number | Signal | { mean: number };
    column[point.bar - fromBar] =
      typeof value === 'number' ? value : typeof value === 'string' ? DIRECTIONS[value] : value.mean;
  }
  if (name === 'agent.wealth' && Object.keys(params ?? {}).every((key) => key === 'slot')) {
    // Where a slot was not being recorded, its present agent remembers.
    for (let bar = Math.max(fromBar, model.barCount - REMEMBERED_BARS); bar <= Math.min(toBar, model.barCount); bar++) {
      if (!Number.isNaN(column[bar - fromBar])) continue;
      column[bar - fromBar] = model.value(name, { ...params, barsAgo: model.barCount - bar }) ?? Number.NaN;
    }
  }
  return column;
}

/** The rules that weigh most in the present forecast, in words. */
export interface TopRules {
  /** What they are weighed by, in a sentence. */
  basis: string;
  rules: { slot: number; direction: 'up' | 'down'; push: string; holders: string; past: string; text: string }[];
}

const BASES = {
  virtualMarket: 'Each rule weighs by its part of the shares ordered in the last auction.',
  bestAgents: 'Each rule weighs by its part of the shares that the best agents ordered in the last auction.',
  consensus: 'Each rule weighs by its part in the last vote. One that is reliably wrong pushes against its own words.',
};
const PUSHES = { up: '▲ Up', down: '▼ Down' };

export function topRulesOf(model: Model, count: number): TopRules {
  const { source = model.settings.forecast.source, rules = [] } = model.explain({ count }) ?? {};
  return {
    basis: BASES[source],
    rules: rules.map(({ slot, direction, weight, agents, text }, rank) => ({
      slot,
      direction,
      push: `${PUSHES[direction]}, weight ${formatValue(weight, 'fraction')}`,
      holders: agents > 1 ? `Agent ${slot} and ${decimal(agents - 1, 0)} more` : `Agent ${slot}`,
      past: describePast(rules[rank]),
      text,
    })),
  };
}

export function latestTradesOf(model: Forecaster, count: number): LatestTrades {
  const offset = (model.value('security.utcOffset') ?? 0) * MINUTE;
  // A position may have been opened at a bar that has left history.
  const wallTime = (bar: number, time: number) => (bar < model.firstBar ? time + offset : model.wallTimeAt(bar));
  const trades = model.trading.simulator.trades
    .slice(-count)
    .filter(({ exitBar }) => exitBar >= model.firstBar)
    .map((trade) => ({
      ...trade,
      entryTime: wallTime(trade.entryBar, trade.entryTime),
      exitTime: wallTime(trade.exitBar, trade.exitTime),
    }));
  return { trades: trades.reverse(), position: model.value('simulator.position') ?? null, whyIdle: whyIdle(model) };
}

/** Gives 1 for a bar in which the simulator bought, −1 for one in which it sold, and otherwise NaN. */
export function tradeDirections(model: Forecaster): (bar: number) => number {
  const { wealth, position, transactions } = model.trading.columns;
  const sharesAt = (bar: number) => (position.at(bar) * wealth.at(bar)) / model.record.columns.close.at(bar) || 0;
  return (bar) => {
    const isKnown = bar <= model.barCount && (bar > model.firstBar || bar === 1);
    return (isKnown && transactions.at(bar) > 0 && Math.sign(sharesAt(bar) - sharesAt(bar - 1))) || Number.NaN;
  };
}
