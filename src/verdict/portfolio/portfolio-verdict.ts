import type { SecurityColumns } from '../../forecast/portfolio-record.js';
import type { AdviceSettings } from '../../signals/adviser.js';
import type { AccountHistory } from '../backtest.js';
import type { Verdict, VerdictEvidence, VerdictSpan } from '../verdict.js';

/** What a portfolio's verdict is worked out from. */
export interface PortfolioView extends AccountHistory {
  readonly securities: readonly SecurityColumns[];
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
        Pick<VerdictEvidence, 'returnsPer' | 'deflatedSharpe' | 'returnByFill'> & {
          /**
           * The portfolio beside its rivals, over the same bars, with the same costs and fills. `reversal` tilts to the
           * last bar's losers, and `momentum` each month to the winners of the last twelve but the latest.
           */
          readonly contenders: Readonly<
            Record<
              'portfolio' | 'equalWeights' | 'reversal' | 'momentum',
              Omit<VerdictEvidence['contenders']['model'], 'accuracy'> & { readonly rankCorrelation: number | null }
            >
          >;
          /**
           * The mean of Spearman's correlation between the scores and the next returns, over so many `bars`. The p-value
           * is one-sided. The adjusted one allows for the number of trials, and alone decides whether skill is claimed.
           */
          readonly rankCorrelation: {
            readonly estimate: number;
            readonly bars: number;
            readonly statistic: number;
            readonly pValue: number;
            readonly adjustedPValue: number;
          };
          /** How much more the higher-ranked securities returned than the lower-ranked: a bar, and before costs. */
          readonly returnGap: { readonly estimate: number; readonly adjustedPValue: number } | null;
          /** The share of the bars after which other weights than equal ones were advised. */
          readonly awayShare: number;
          /** The portfolio's return less each rival's, with a block-bootstrap interval at 1 − level. Null if either is ruined. */
          readonly excessReturn: Readonly<
            Record<'equalWeights' | 'reversal' | 'momentum', VerdictEvidence['excessReturn']['alwaysLong']>
          >;
          /** Results by period, as a model's. */
          readonly periods: readonly (VerdictSpan & {
            readonly contenders: Readonly<
              Record<
                'portfolio' | 'equalWeights' | 'reversal' | 'momentum',
                Record<'rankCorrelation' | 'totalReturn' | 'annualReturn', number | null>
              >
            >;
            readonly adjustedPValue: number | null;
          })[];
        })
    | null;
}

export type PortfolioEvidence = NonNullable<PortfolioVerdict['evidence']>;
