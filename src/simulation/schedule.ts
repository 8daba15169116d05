import { MAX_OVERWEIGHT } from '../signals/sizing/limits.js';
import type { Account } from './account.js';

/** An account that rebalances does so once its positions are off their targets by this share of them, in all. */
const MAX_DRIFT = 0.1;

export function hasDrifted({ holdings, wealth }: Account): boolean {
  let drift = 0;
  let targets = 0;
  for (const { value, followed, isQuoted } of holdings) {
    if (isQuoted && Math.abs(value / wealth) > MAX_OVERWEIGHT * Math.abs(followed)) return true;
    drift += Math.abs(value / wealth - followed) || 0;
    targets += Math.abs(followed) || 0;
  }
  return drift > MAX_DRIFT * targets;
}
