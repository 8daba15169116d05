import { MINUTE } from '../../core/bar.js';
import { AdaptiveMarketError, messageOf } from '../../core/errors.js';
import type { SeriesUnit } from '../../dataseries/series-definition.js';
import { ruleInWords } from '../../engine/explanation/explain-forecast.js';
import { printRule } from '../../genome/rule.js';
import type { Forecaster } from '../../model/forecaster.js';
import { Model } from '../../model/model.js';
import { outlookTable } from '../../report/figures/outlook-table.js';
import { asSeriesName, catalogueOf, describeSeries, latestTradesOf, topRulesOf } from '../../report/readings.js';
import type { Series } from '../layout.js';
import type { Answers, Query, QueryOf } from '../protocol.js';
import type { ColumnCache } from './chart-answer.js';
import { chartAnswer } from './chart-answer.js';
import { verdictAside } from './verdict-aside.js';

const SIGNALS_LISTED = 100;
const TRADES_LISTED = 100;
/** An agent that never trades has nothing to tell of its wealth. */
const FACTS_WITHOUT_AUCTION = ['age', 'skill', 'generation', 'offspring', 'genomeSize', 'genomeDepth'].map(
  (name) => `agent.${name}`,
);
const RULES_LISTED = 10;
const OUTLOOK_SPANS = [1, 5, 21, 63, 250];

export function withAgents(model: Forecaster): Model {
  if (model instanceof Model) return model;
  const message = 'An ensemble has no agents or market of its own. Serve a single model to see them.';
  throw new AdaptiveMarketError('DASHBOARD_NO_AGENTS', message);
}

function latestSignals(model: Forecaster): Answers['signals'] {
  const signals: Answers['signals'] = [];
  const firstBar = model.firstBar;
  for (let toBar = model.barCount, span = 400; toBar >= firstBar && signals.length < SIGNALS_LISTED; span *= 4) {
    const range = { fromBar: Math.max(firstBar, toBar - span + 1), toBar };
    const prices = model.history('security.price', {}, range);
    const exposures = new Map(model.history('forecast.exposure', {}, range).map(({ bar, value }) => [bar, value]));
    for (const { bar, value } of model.history('forecast.signal', {}, range).slice(-SIGNALS_LISTED).reverse()) {
      signals.push({
        bar,
        time: model.wallTimeAt(bar),
        signal: value,
        exposure: exposures.get(bar) ?? 0,
        price: prices[bar - range.fromBar].value,
      });
    }
    toBar -= span;
  }
  return signals.slice(0, SIGNALS_LISTED);
}

function agentAnswer(model: Model, slot: number): Answers['agent'] {
  const { tree, initialWealth } = model.agent(slot);
  const hasAuction = model.settings.market.enabled;
  const facts = [...catalogueOf(model).values()]
    .filter(({ name }) => name.startsWith('agent.') && (hasAuction || FACTS_WITHOUT_AUCTION.includes(name)))
    .map(({ name, unit }) => ({
      name: name.slice('agent.'.length),
      unit,
      value: model.value(asSeriesName(name), { slot }),
    }));
  if (hasAuction) facts.splice(1, 0, { name: 'initialWealth', unit: 'cash' as SeriesUnit, value: initialWealth });
  const inWords = ruleInWords(model.cycle.engine, model.settings.forecast.source === 'consensus', slot);
  return { rule: printRule(tree, { width: 60 }), inWords, tree, facts };
}

function presentValue(model: Forecaster, series: Series): Answers['values'][number] {
  try {
    return { unit: describeSeries(model, series).unit, value: model.value(asSeriesName(series.name), series.params) };
  } catch (error) {
    return { unit: 'none', problem: messageOf(error) };
  }
}

interface AnswerContext {
  readonly columns: ColumnCache;
  readonly trials: number;
  /** Aborts when no answer is wanted any more. */
  readonly signal: AbortSignal;
}

const ANSWERERS: {
  [Type in Query['type']]: (
    model: Forecaster,
    query: QueryOf<Type>,
    context: AnswerContext,
  ) => Answers[Type] | Promise<Answers[Type]>;
} = {
  chart: (model, query, { columns }) => chartAnswer(model, columns, query),
  values: (model, { series }) => series.map((one) => presentValue(model, one)),
  population: (model, { measures }) =>
    measures.map((measure) =>
      Buffer.from(new Float32Array(withAgents(model).measureAgents(measure)).buffer).toString('base64'),
    ),
  agent: (model, { slot }) => agentAnswer(withAgents(model), slot),
  performance: (model, { options }) => model.performance(options) ?? null,
  depth: (model) => withAgents(model).depth() ?? null,
  signals: latestSignals,
  trades: (model) => latestTradesOf(model, TRADES_LISTED),
  log: (model) => {
    const offset = (model.value('security.utcOffset') ?? 0) * MINUTE;
    return model.notices().map((notice) => ({ ...notice, time: model.wallTimeAt(notice.bar) || notice.time + offset }));
  },
  verdict: (model, _, { trials, signal }) => verdictAside(model, { trials }, signal),
  outlook: (model) => outlookTable(model, OUTLOOK_SPANS) ?? null,
  rules: (model) => topRulesOf(withAgents(model), RULES_LISTED),
};

export function answer(model: Forecaster, query: Query, context: AnswerContext): unknown {
  return ANSWERERS[query.type](model, query as never, context);
}
