import { decimal, percent } from '../../core/number-format.js';
import type { Signal } from '../../signals/signal.js';
import type { Caution } from '../../verdict/verdict.js';

const MOST_DECIMALS = 12;

/** Where a model stands after its last bar. */
export interface Standing {
  position: Signal;
  price: number | undefined;
  forecast: number | undefined;
  expectedReturn: number | undefined;
  interval: { low: number; high: number } | undefined;
  exposure: number | undefined;
  /** Why that exposure, in a few words. Only with sizing. */
  reason: string | undefined;
  isTradeDue?: boolean;
  /** Why the forecast is not to be trusted just now. */
  forecastCaution?: Caution;
  /** Why the simulator has no results yet. */
  whyIdle?: string;
  /** Why the verdict's returns are not the simulator's: in a few words, and in full. */
  unlikeSimulator?: { headline: string; message: string };
}

/** Such as "Hold 60%". */
export function describeExposure(exposure: number): string {
  if (exposure === 0) return 'Stay out';
  const size = Math.abs(exposure);
  return `${exposure > 0 ? 'Hold' : 'Short'} ${percent(size, size < 0.01 ? 1 : 0)}`;
}

export const asSentence = (phrase: string) => `${phrase[0].toUpperCase()}${phrase.slice(1)}.`;

export const describeDue = (isTradeDue: boolean) => (isTradeDue ? 'A trade is due.' : 'No trade is due.');

/** Such as "505 to 514", with no more decimals than its width calls for. */
export function describeRange({ low, high }: { low: number; high: number }): string {
  const width = high - low || high / 100;
  const digits = Math.min(MOST_DECIMALS, Math.max(0, Math.ceil(Math.log10(5 / width))));
  return `${decimal(low, digits)} to ${decimal(high, digits)}`;
}

export function describeInterval(interval: { low: number; high: number }): string {
  return `${describeRange(interval)}, nine times in ten`;
}

/** The advice of a model with sizing, in a trader's words. */
export function describeAdvice({ exposure, reason, interval }: Standing): string | undefined {
  if (exposure === undefined || reason === undefined) return undefined;
  return `${describeExposure(exposure)}: ${reason}.${interval ? ` Next close ${describeInterval(interval)}.` : ''}`;
}
