import * as z from 'zod/mini';
import { withDefault } from '../../core/schema.js';
import { FORECAST_SOURCES, type ForecastSource, forecastColumnOf } from '../../forecast/forecast-sources.js';
import {
  ACCURACY_DECAY,
  INSIGNIFICANT,
  RIGHT,
  type SignificantRange,
  scoreForecast,
  WEIGHTED_ACCURACY_BARS,
  WRONG,
} from '../../signals/score-forecast.js';
import type { TradingColumns } from '../../simulation/trading-view.js';
import { assumedMean, interval, period } from '../parameters.js';
import { overPeriod } from '../period.js';
import { logReturnAt, returnBetween, securityPath, volatilityOf } from '../price-path.js';
import {
  computed,
  type ParametersOf,
  type Reader,
  type SeriesContext,
  type SeriesDefinition,
  type SeriesUnit,
  withGaps,
} from '../series-definition.js';
import type { SeriesView } from '../series-view.js';
import { Moments, Sums, single, type Term } from '../windows/sums.js';
import { WeightedMean } from '../windows/weighted-mean.js';
import { type Measure, Window } from '../windows/window.js';
import { engineColumn } from './engine-column.js';

const source = withDefault(
  z.enum(['forecast', ...FORECAST_SOURCES]),
  'forecast',
  'The price to take as the forecast. "forecast" is the one in use.',
);
const relative = withDefault(z.boolean(), false, 'Whether the error is a fraction of the price.');
const applySignificantRange = withDefault(
  z.boolean(),
  false,
  'Whether a forecast outside the present significant range is insignificant. History then needs a subscription.',
);
const weighted = withDefault(
  z.boolean(),
  false,
  'Whether each bar weighs 0.97 times as much as the next, over at most 151 bars.',
);

type Source = ForecastSource | 'forecast';

function forecastsOf({ engine }: SeriesView, from: Source): Term {
  const name = forecastColumnOf(from);
  return (bar) => engine.columns[name].at(bar);
}

function errorsOf(view: SeriesView, params: { source: Source; relative: boolean }): Term {
  const forecastAt = forecastsOf(view, params.source);
  return (bar) => {
    const close = view.engine.columns.close.at(bar);
    return params.relative ? forecastAt(bar - 1) / close - 1 : forecastAt(bar - 1) - close;
  };
}

function meanError(
  description: string,
  sizeOf: (error: number) => number,
  finish = (mean: number) => mean,
  unit: SeriesUnit = 'price',
) {
  return computed(unit, description, { period, source, relative }, (context, params) => {
    const errorAt = errorsOf(context, params);
    const terms = single((bar) => sizeOf(errorAt(bar)));
    const window = new Window(context, { create: (slides) => new Sums(1, terms, slides) });
    return overPeriod(context, 'modelStart', params.period, ({ from, to }) => {
      const errors = window.cover(from, to);
      return errors?.count === to - from ? finish(errors.mean()) : undefined;
    });
  });
}

interface Scores {
  readonly at: Term;
  /** Set if they are those of the forecast in use, with no range. */
  readonly key?: string;
}

export function scoresOf(view: SeriesView, from: Source = 'forecast', range?: SignificantRange): Scores {
  const forecastAt = forecastsOf(view, from);
  const { engine } = view;
  const at: Term = (bar) =>
    scoreForecast(forecastAt(bar - 1), engine.columns.close.at(bar - 1), engine.columns.close.at(bar), range);
  return { at, key: from === 'forecast' && !range ? 'forecast outcomes' : undefined };
}

const scoring = { source, applySignificantRange };

/** A series built on how each forecast fared. The significant range is a setting, whose past values are not kept. */
function scored<Shape extends z.core.$ZodShape>(
  unit: SeriesUnit,
  description: string,
  parameters: Shape,
  open: (context: SeriesContext, params: ParametersOf<Shape>, scores: Scores) => Reader<number>,
): SeriesDefinition<Shape & typeof scoring, 'number'> {
  const scoringOf = (params: unknown) => params as ParametersOf<typeof scoring>;
  const series = computed(unit, description, { ...parameters, ...scoring }, (context, params) => {
    const openWith = (range?: SignificantRange) =>
      open(context, params as ParametersOf<Shape>, scoresOf(context, scoringOf(params).source, range));
    if (!scoringOf(params).applySignificantRange) return openWith();
    let applied: { range: SignificantRange; read: Reader<number> } | undefined;
    return (bar) => {
      const { min, max } = context.trading.settings.signals.significantRange;
      if (applied?.range.min !== min || applied.range.max !== max)
        applied = { range: { min, max }, read: openWith({ min, max }) };
      return applied.read(bar);
    };
  });
  return { ...series, isRecomputable: (params) => !scoringOf(params).applySignificantRange };
}

const RIGHT_RISES = 0;
const RIGHT_FALLS = 1;
const MISSED_RISES = 2;
const MISSED_FALLS = 3;

export function outcomeCounts({ engine }: SeriesView, scores: Scores): Measure<Sums> {
  const write = (bar: number, counts: Float64Array) => {
    const score = scores.at(bar);
    const hasRisen = engine.columns.close.at(bar) > engine.columns.close.at(bar - 1);
    if (score === WRONG) counts[hasRisen ? MISSED_RISES : MISSED_FALLS] = 1;
    else counts[hasRisen ? RIGHT_RISES : RIGHT_FALLS] = score;
  };
  return { key: scores.key, create: (slides) => new Sums(4, write, slides) };
}

function overOutcomes(calculate: (counts: Sums) => number) {
  return (context: SeriesContext, params: ParametersOf<{ period: typeof period }>, scores: Scores) => {
    const window = new Window(context, outcomeCounts(context, scores));
    return overPeriod(context, 'modelStart', params.period, ({ from, to }) => {
      const counts = window.cover(from, to);
      return counts?.count === to - from ? calculate(counts) : undefined;
    });
  };
}

const rightCount = (counts: Sums) => counts.sum(RIGHT_RISES) + counts.sum(RIGHT_FALLS);
const wrongCount = (counts: Sums) => counts.sum(MISSED_RISES) + counts.sum(MISSED_FALLS);
const plainAccuracy = overOutcomes(
  (counts) => (counts.count + rightCount(counts) - wrongCount(counts)) / (2 * counts.count),
);

/** (1 + true positive rate − false positive rate) / 2. */
function areaUnderCurve(counts: Sums): number {
  const truePositiveRate = counts.sum(RIGHT_RISES) / (counts.sum(RIGHT_RISES) + counts.sum(MISSED_RISES));
  const falsePositiveRate = counts.sum(MISSED_FALLS) / (counts.sum(MISSED_FALLS) + counts.sum(RIGHT_FALLS));
  return (1 + truePositiveRate - falsePositiveRate) / 2;
}

function changesScored(score: number, description: string) {
  return withGaps(
    scored('fraction', description, {}, (context, _, scores) => {
      const path = securityPath(context);
      return (bar) => (scores.at(bar) === score ? returnBetween(path, bar - 1, bar) : Number.NaN);
    }),
  );
}

function filteredVolatility(score: number, bars: string) {
  const description = `The security's historical volatility over the bars ${bars}. It is 0 with fewer than 2 of them.`;
  return scored('fraction', description, { period, interval, mean: assumedMean }, (context, params, scores) => {
    const path = securityPath(context);
    const term: Term = (bar) => (scores.at(bar) === score ? logReturnAt(path, bar) : Number.NaN);
    const window = new Window(context, { create: (slides) => new Moments(term, slides) });
    const outcomes = new Window(context, outcomeCounts(context, scores));
    return overPeriod(context, 'modelStart', params.period, ({ from, to }) => {
      const returns = window.cover(from, to);
      if (!returns || outcomes.cover(from, to)?.count !== to - from) return undefined;
      return returns.count < 2
        ? 0
        : volatilityOf(returns, context.trading.calendar.barsPer(params.interval, to), params.mean);
    });
  });
}

function signalColumn(column: keyof TradingColumns, description: string) {
  const series = computed(
    'none',
    description,
    {},
    ({ trading }) =>
      (bar) =>
        trading.columns[column].at(bar),
  );
  return { ...series, kind: 'signal' as const };
}

const square = (error: number) => error * error;

export const forecastSeries = {
  price: computed('price', 'The price expected at the next close.', { source }, (context, params) =>
    forecastsOf(context, params.source),
  ),
  change: computed('fraction', 'The forecast as a change from the last close.', { source }, (context, params) => {
    const forecastAt = forecastsOf(context, params.source);
    return (bar) => forecastAt(bar) / context.engine.columns.close.at(bar) - 1;
  }),
  riseProbability: engineColumn(
    'riseProbability',
    'fraction',
    'The estimated chance that the next close is higher, while the consensus is worked out.',
  ),
  expectedReturn: engineColumn('expectedReturn', 'fraction', "The next bar's expected return, not rounded to a tick."),
  volatility: engineColumn('volatility', 'fraction', "The forecast standard deviation of the next bar's log return."),
  intervalLow: engineColumn('intervalLow', 'price', 'The next close is above this price 19 times in 20.'),
  intervalHigh: engineColumn('intervalHigh', 'price', 'The next close is below this price 19 times in 20.'),
  intervalCoverage: computed(
    'fraction',
    'The share of closes that fell inside the interval forecast for them. It should be near 0.9.',
    { period },
    (context, params) => {
      const { close, intervalLow, intervalHigh } = context.engine.columns;
      const isInside = single((bar) => {
        const [low, price, high] = [intervalLow.at(bar - 1), close.at(bar), intervalHigh.at(bar - 1)];
        return Number.isNaN(low) ? Number.NaN : Number(low <= price && price <= high);
      });
      const window = new Window(context, { create: (slides) => new Sums(1, isInside, slides) });
      return overPeriod(context, 'modelStart', params.period, ({ from, to }) => window.cover(from, to)?.mean());
    },
  ),
  exposure: computed(
    'fraction',
    'The advised position as a fraction of wealth, from −1 to 1. It changes only when a trade is advised.',
    {},
    ({ trading }) =>
      (bar) =>
        trading.columns.standingSignal.at(bar),
  ),
  signal: signalColumn(
    'signal',
    'The signal given after this bar: the side of the new exposure. It has no value when the exposure stays.',
  ),
  standingSignal: signalColumn('standingSignal', 'The last signal given; cash before the first.'),

  error: computed('price', "The forecast for this bar minus the bar's close.", { source, relative }, errorsOf),
  meanAbsoluteError: meanError('The mean size of the forecast error.', Math.abs),
  meanSquaredError: meanError('The mean square of the forecast error.', square, undefined, 'none'),
  rootMeanSquaredError: meanError('The root of the mean squared error.', square, Math.sqrt),

  score: scored(
    'none',
    "How this bar's forecast fared: 1 if its direction was right, −1 if wrong, 0 if insignificant.",
    {},
    (_context, _params, scores) => scores.at,
  ),
  rightChange: changesScored(RIGHT, "The security's bar return, at bars whose direction was forecast right."),
  wrongChange: changesScored(WRONG, "The security's bar return, at bars whose direction was forecast wrong."),
  rightCount: scored('count', 'The bars whose direction was forecast right.', { period }, overOutcomes(rightCount)),
  wrongCount: scored('count', 'The bars whose direction was forecast wrong.', { period }, overOutcomes(wrongCount)),
  accuracy: scored(
    'fraction',
    'Forecast directional accuracy (FDA): a right bar counts 1, a wrong one 0, and one where the forecast or the price did not move ½.',
    { period, weighted },
    (context, params, scores) => {
      if (!params.weighted) return plainAccuracy(context, params, scores);
      const credit: Term = (bar) => (scores.at(bar) + 1) / 2;
      const window = new Window(context, { create: () => new WeightedMean(credit, ACCURACY_DECAY) });
      return overPeriod(
        context,
        'modelStart',
        params.period,
        ({ from, to }) => window.cover(Math.max(from, to - WEIGHTED_ACCURACY_BARS), to)?.value,
      );
    },
  ),
  significance: scored(
    'fraction',
    'Forecast directional significance (FDS): the share of bars that were forecast either right or wrong.',
    { period },
    overOutcomes((counts) => (rightCount(counts) + wrongCount(counts)) / counts.count),
  ),
  auc: scored(
    'ratio',
    'The single-point area under the ROC curve, over significant bars: 0.5 for guessing or always calling one side, 1 for no miss. It needs a rise and a fall.',
    { period },
    overOutcomes(areaUnderCurve),
  ),

  rightVolatility: filteredVolatility(RIGHT, 'that were forecast right'),
  wrongVolatility: filteredVolatility(WRONG, 'that were forecast wrong'),
  insignificantVolatility: filteredVolatility(INSIGNIFICANT, 'whose forecast was insignificant'),
};
