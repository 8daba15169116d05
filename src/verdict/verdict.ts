import type { Column } from '../core/history.js';
import type { EngineColumns } from '../forecast/engine-view.js';
import type { TradingView } from '../simulation/trading-view.js';

/** What a verdict is worked out from. A model and an ensemble can both give it. */
export interface VerdictView {
  readonly firstBar: number;
  readonly lastBar: number;
  readonly columns: Pick<
    EngineColumns,
    | 'time'
    | 'utcOffset'
    | 'open'
    | 'high'
    | 'low'
    | 'close'
    | 'bid'
    | 'ask'
    | 'forecast'
    | 'expectedReturn'
    | 'priorReturn'
    | 'rulePosition'
    | 'volatility'
  >;
  readonly trading: Pick<TradingView, 'columns' | 'settings' | 'modelStart'> & {
    readonly simulator: Pick<TradingView['simulator'], 'start' | 'ruinBar'>;
    readonly calendar: { barsPer(interval: 'year'): number; closesSession(bar: number): boolean };
  };
  /** Oldest first. Each has the last bar under the old value. */
  readonly settingChanges: readonly { readonly bar: number; readonly setting: string; readonly from?: unknown }[];
  /** Only where the forecast is a price of the virtual market. An ensemble has a volume for each member. */
  readonly auction?: {
    readonly agents: number;
    readonly tickSize: number | 'auto';
    readonly volumes: readonly Column[];
  };
}

/** A stretch of bars. Results run from the close of its first bar to the close of its last. */
export interface VerdictSpan {
  /** Its first bar, counting from 1 with the warm-up included. */
  readonly firstBar: number;
  /** Its last bar. */
  readonly lastBar: number;
  /** The first bar's ISO date on the market's wall clock, with the time of day unless it is midnight. */
  readonly from: string;
  /** The last bar's date, likewise. */
  readonly to: string;
}

/** How one way of calling the market fared. Ratios are fractions, and returns are after costs. */
export interface VerdictOutcome {
  /** The share of bars whose direction it called. No call, or no move, counts as half right. */
  readonly accuracy: number;
  /** The return over the whole span. Null once it is ruined, for a later period. */
  readonly totalReturn: number | null;
  /** The compound return per year. Null over less than three quarters of a year. */
  readonly annualReturn: number | null;
}

/** One value for the model and one for each of its rivals. */
export interface VerdictContenders<Value> {
  /** The model that is judged. */
  readonly model: Value;
  /** Buy and hold. */
  readonly alwaysLong: Value;
  /** Calls the direction of the last bar. */
  readonly repeatLastMove: Value;
  /** Regresses each return on the one before, with a memory of 1,000 bars. */
  readonly ar1: Value;
}

/** Whether forecasts over `forecast.horizon` have foretold the moves over so many bars. */
export interface HorizonEvidence {
  /** The horizon. */
  readonly bars: number;
  /** The yearly Sharpe ratio of bets in proportion to the scores, each kept for the horizon: before costs, and beyond drift. */
  readonly informationRatio: number;
  /** That ratio over its standard error. */
  readonly statistic: number;
  /** One-sided. */
  readonly pValue: number;
  /** It allows for the number of trials, and alone decides whether skill is claimed. */
  readonly adjustedPValue: number;
  /** The part of the ratio that the prior weights of `genome.priors` gave, and its own p-value. Null without priors. */
  readonly firstAgents: { readonly informationRatio: number; readonly pValue: number | null } | null;
  /** The rest of it. */
  readonly learned: HorizonEvidence['firstAgents'];
}

/** The figures behind a verdict. A figure that cannot be worked out is null. */
export interface VerdictEvidence extends VerdictSpan {
  /** The model beside its rivals, over the same bars, with the same costs, fills and limit on shorts. */
  readonly contenders: VerdictContenders<
    VerdictOutcome & {
      /** Of the mean bar return: annual, and above the interest on cash. Null if it is ruined or never traded. */
      readonly sharpeRatio: number | null;
      readonly maxDrawdown: number;
      readonly transactions: number;
    }
  >;
  /** With sizing, what staying at `sizing.neutral` would have come to, over the same bars and costs. Otherwise null. */
  readonly neutral:
    | (Omit<VerdictEvidence['contenders']['model'], 'accuracy'> & {
        /** The neutral exposure now, within `sizing.maxExposure`. */
        readonly exposure: number;
        /** The share of the bars after which another exposure was advised. */
        readonly awayShare: number;
        /** The model's return less this one, as for a rival. */
        readonly excessReturn: VerdictEvidence['excessReturn']['alwaysLong'];
      })
    | null;
  /** With a `forecast.horizon` above 1, the same for following the direction of the last twelve months. Otherwise null. */
  readonly trend: Omit<NonNullable<VerdictEvidence['neutral']>, 'exposure' | 'awayShare'> | null;
  /** With a `forecast.horizon` above 1, the test that decides the finding. Null otherwise, or if the scores never varied. */
  readonly horizon: HorizonEvidence | null;
  /**
   * Whether the calls tell anything of the next bar's direction, beyond drift. The p-value is one-sided; the adjusted one
   * allows for the number of trials, and at a horizon of 1 decides the finding. Null when calls or moves hardly vary.
   */
  readonly pesaranTimmermann: {
    readonly statistic: number;
    readonly pValue: number;
    readonly adjustedPValue: number;
  } | null;
  /** Whether the forecast price has a smaller squared error than the last close has. The p-value is one-sided. */
  readonly dieboldMariano: { readonly statistic: number; readonly pValue: number } | null;
  /** Whether `excessReturn` and `returnByFill` are per year or, over a short stretch, for the whole of it. */
  readonly returnsPer: 'year' | 'span';
  /** The model's return less each rival's, with a block-bootstrap interval at 1 − level. Null if either is ruined. */
  readonly excessReturn: Omit<
    VerdictContenders<{ readonly estimate: number; readonly low: number; readonly high: number } | null>,
    'model'
  >;
  /** The probability that the true Sharpe ratio is above `hurdle`, which the best of the trials would show by luck. */
  readonly deflatedSharpe: { readonly probability: number; readonly hurdle: number } | null;
  /**
   * The spread, as a fraction of the price and as the only cost, at which the model would just break even, and at which
   * it would just match buy-and-hold. At most 1. Null where it falls short even without costs.
   */
  readonly breakEvenSpread: { readonly againstCash: number | null; readonly againstAlwaysLong: number | null };
  /** The model's return if signals are filled at their own close, at the next open, or a bar late. */
  readonly returnByFill: Readonly<Record<'close' | 'nextOpen' | 'nextClose', number | null>>;
  /** Results by period. The calendar alone sets the periods, and their p-values allow for their number and the trials. */
  readonly periods: readonly (VerdictSpan & {
    readonly contenders: VerdictContenders<VerdictOutcome>;
    readonly adjustedPValue: number | null;
  })[];
}

/** A reason not to take a verdict's figures at face value. */
export interface Caution {
  /**
   * A stable identifier. More may be added.
   * - `RUINED`: following the signals lost all wealth.
   * - `COSTS_TOO_LOW`: the bars show a wider spread than was simulated.
   * - `NEEDS_THE_CLOSE`: most of the profit is gone unless orders are filled at the close that gave the signal.
   * - `MARKET_STALLED`: the virtual market, whose price is the forecast, seldom trades or has strayed from the real one.
   * - `BARS_NOT_ALIGNED`: a portfolio's securities seldom have bars at the same time, so it has little to learn from.
   * - `PRICE_AT_ZERO`: a security's price in a portfolio went to zero or less, and that loss is in no figure.
   * - `LONG_WARM_UP`: the warm-up, which no figure covers, took years or a large share of the bars.
   */
  readonly code:
    | 'RUINED'
    | 'COSTS_TOO_LOW'
    | 'NEEDS_THE_CLOSE'
    | 'MARKET_STALLED'
    | 'BARS_NOT_ALIGNED'
    | 'PRICE_AT_ZERO'
    | 'LONG_WARM_UP'
    | (string & {});
  /** What was found and, where there is a remedy, what to do. */
  readonly message: string;
}

/** Whether a model's forecasts have shown skill. It is plain data, and safe for JSON. */
export interface Verdict {
  /**
   * - `skill`: over all the bars judged, it forecast better than chance and drift explain.
   * - `fadedSkill`: it did, but significantly less well in the last third, which shows no skill on its own.
   * - `noEvidence`: it did not.
   * - `tooFewBars`: there are not yet 100 forecasts to judge.
   */
  readonly finding: 'skill' | 'fadedSkill' | 'noEvidence' | 'tooFewBars';
  /** In plain words: what to do, whether that has paid, the finding, and the message of every caution. */
  readonly sentence: string;
  /** Why the figures may mislead. Ruin comes first. Read them before you act on the finding. */
  readonly cautions: readonly Caution[];
  /** What else to know when reading the figures. */
  readonly notes: readonly string[];
  /** The significance level that was assumed. */
  readonly level: number;
  /** The number of trials that was assumed. */
  readonly trials: number;
  /** The figures behind the finding; null with too few bars. */
  readonly evidence: VerdictEvidence | null;
}

/** Options of a verdict. */
export interface VerdictOptions {
  /** How many models (seeds, settings, securities) were tried in order to arrive at this one. Default: 1. */
  trials?: number;
  /** The variance of the trials' annual Sharpe ratios. Default: what luck alone gives, 1 / years. */
  trialVariance?: number;
  /** The significance level: the accepted chance of claiming skill where there is none. Default: 0.05. */
  level?: number;
  /** The number of bootstrap resamples. Default: 1,000. */
  resamples?: number;
  /** The seed of the bootstrap, which has a random stream of its own. Default: 0. */
  seed?: number;
}
