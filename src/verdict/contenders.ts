import { percent } from '../core/number-format.js';
import type { VerdictContenders, VerdictEvidence, VerdictOutcome } from './verdict.js';

/** The part of the evidence that sets the model's returns beside its rivals'. */
export type Comparison = Pick<VerdictEvidence, 'contenders' | 'neutral' | 'trend' | 'returnsPer' | 'excessReturn'>;

export const RIVALS = ['alwaysLong', 'repeatLastMove', 'ar1'] as const;
export const CONTENDERS = ['model', ...RIVALS] as const;

export const CONTENDER_NAMES: VerdictContenders<string> = {
  model: 'model',
  alwaysLong: 'buy-and-hold',
  repeatLastMove: 'repeat-last-move',
  ar1: 'AR(1)',
};

export const TREND_NAME = '12-month trend';

export function mapContenders<From, To>(
  contenders: VerdictContenders<From>,
  convert: (value: From, name: keyof VerdictContenders<From>) => To,
): VerdictContenders<To> {
  return {
    model: convert(contenders.model, 'model'),
    alwaysLong: convert(contenders.alwaysLong, 'alwaysLong'),
    repeatLastMove: convert(contenders.repeatLastMove, 'repeatLastMove'),
    ar1: convert(contenders.ar1, 'ar1'),
  };
}

/** Per year where every stretch is long enough for that, and otherwise for the whole of each. */
export function returnMeasure(outcomes: readonly Omit<VerdictOutcome, 'accuracy'>[]) {
  const isAnnual = outcomes.every(({ annualReturn }) => annualReturn !== null);
  return {
    title: isAnnual ? 'Return a year' : 'Return',
    of: (outcome: Omit<VerdictOutcome, 'accuracy'>) => (isAnnual ? outcome.annualReturn : outcome.totalReturn),
  };
}

/** What it means to stay at this exposure. */
export function describeNeutral(exposure: number): string {
  return exposure === 0 ? 'staying out' : `holding ${percent(exposure, 0)}`;
}

export function isSimplyHolding({ contenders: { model, alwaysLong } }: Comparison): boolean {
  return model.transactions === alwaysLong.transactions && model.totalReturn === alwaysLong.totalReturn;
}

/** Staying neutral, where it is a benchmark of its own and not buy-and-hold again. */
export function distinctNeutral({ neutral, contenders }: VerdictEvidence) {
  if (!neutral || neutral.totalReturn === contenders.alwaysLong.totalReturn) return [];
  return [{ ...neutral, name: `neutral (${describeNeutral(neutral.exposure)})` }];
}

/** What stands beside the three rivals: that, and the trend rule where it took part. */
export function benchmarksOf(evidence: VerdictEvidence) {
  return [...distinctNeutral(evidence), ...(evidence.trend ? [{ ...evidence.trend, name: TREND_NAME }] : [])];
}

/** The model's excess return over each benchmark, by name. */
export function excessesOf(evidence: VerdictEvidence) {
  return [
    ...RIVALS.map((rival) => ({ name: CONTENDER_NAMES[rival], excess: evidence.excessReturn[rival] })),
    ...benchmarksOf(evidence).map(({ name, excessReturn }) => ({ name, excess: excessReturn })),
  ];
}
