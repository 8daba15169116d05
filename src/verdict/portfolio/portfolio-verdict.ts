import type { Column } from '../../core/history.js';
import type { SecurityColumns } from '../../forecast/portfolio-record.js';
import type { AdviceSettings } from '../../signals/adviser.js';
import type { AccountHistory } from '../backtest.js';
import type { Verdict, VerdictEvidence, VerdictSpan } from '../verdict.js';

export type JudgedSecurity = Readonly<Record<keyof SecurityColumns, Column>>;

/** What a portfolio's verdict is worked out from. */
export interface PortfolioView extends AccountHistory {
  readonly securities: readonly JudgedSecurity[];
  /** The symbols whose last bar was skipped for a price of zero or less. */
  readonly atZero: readonly string[];
  readonly settings: Required<AdviceSettings> & AccountHistory['settings'];
}

/** Whether a portfolio's scores have shown skill, and what its weights were worth. It is plain data, and safe for JSON. */
export interface PortfolioVerdict extends Omit<Verdict, 'finding' | 'evidence'> {
  /**
   * As a model's, but of ranking the securities' next returns. Skill at that need not earn anything: see `sentence`
   * and `evidence.excessReturn`.
   */
  readonly finding: Verdict['finding'];
  /** The figures behind the finding; null with too few bars. Ratios are fractions, and what cannot be worked out is null. */
  readonly evidence:
    | (VerdictSpan &
        Pick<VerdictEvidence, 'returnsPer' | 'horizon' | 'deflatedSharpe' | 'returnByFill'> & {
          /**
           * The portfolio beside its rivals, over the same bars, with the same costs and fills. `reversal` tilts to the
           * last bar's losers, and `momentum` each month to the winners of the last twelve but the latest. `neutral` is the
           * user's own neutral weights. With a `forecast.horizon` above 1, `trend` holds those after a rising year.
           */
          readonly contenders: Readonly<
            Record<
              'portfolio' | 'neutral' | 'equalWeights' | 'reversal' | 'momentum',
              Omit<VerdictEvidence['contenders']['model'], 'accuracy'> & { readonly rankCorrelation: number | null }
            > & { trend?: NonNullable<PortfolioVerdict['evidence']>['contenders']['portfolio'] }
          >;
          /** The sum of the neutral weights now, and the share of the bars after which other weights were advised. */
          readonly neutral: { readonly exposure: number; readonly awayShare: number };
          /**
           * The mean of Spearman's correlation between the scores and the returns over `forecast.horizon`, at so many
           * `bars`. The p-value is one-sided, and 1 if there are too few to test. The adjusted one allows for the number of
           * trials, and at a horizon of 1 decides the finding.
           */
          readonly rankCorrelation: {
            readonly estimate: number;
            readonly bars: number;
            readonly statistic: number;
            readonly pValue: number;
            readonly adjustedPValue: number;
          };
          /** How much more the higher-ranked securities returned than the lower-ranked: over the horizon, and before costs. */
          readonly returnGap: { readonly estimate: number; readonly adjustedPValue: number } | null;
          /** The scores as a factor, before costs. */
          readonly factor: {
            /** The rank correlation with the returns over 1, 5, 21 and 63 bars and the horizon, as far as there are bars. */
            readonly byHorizon: readonly {
              readonly horizon: number;
              readonly rankCorrelation: number;
              readonly pValue: number | null;
            }[];
            /** From the lowest scores to the highest: the mean return over the horizon, less that of all securities. */
            readonly returnByFifth: readonly (number | null)[];
            /** The share of the highest fifth that is new at a bar. */
            readonly topFifthTurnover: number | null;
            /** The changes of the advised weights on the schedule, up and down together, per `returnsPer`. */
            readonly turnover: number;
          };
          /** The share of the bars after which other weights than equal ones were advised. */
          readonly awayShare: number;
          /** The portfolio's return less each rival's, with a block-bootstrap interval at 1 − level. Null if either is ruined. */
          readonly excessReturn: Readonly<
            Record<
              'neutral' | 'equalWeights' | 'reversal' | 'momentum',
              VerdictEvidence['excessReturn']['alwaysLong']
            > & { trend?: VerdictEvidence['excessReturn']['alwaysLong'] }
          >;
          /** Results by period, as a model's. */
          readonly periods: readonly (VerdictSpan & {
            readonly contenders: {
              readonly [Name in keyof NonNullable<PortfolioVerdict['evidence']>['contenders']]: Record<
                'rankCorrelation' | 'totalReturn' | 'annualReturn',
                number | null
              >;
            };
            readonly adjustedPValue: number | null;
          })[];
        })
    | null;
}

export type PortfolioEvidence = NonNullable<PortfolioVerdict['evidence']>;
