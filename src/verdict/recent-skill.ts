import { type Estimate, testAboveZero } from './forecast-tests.js';
import type { Cut } from './periods.js';
import type { RecentSkill } from './sentence.js';

/**
 * A shorter stretch often misses significance by chance. So skill has faded only if the recent bars also do
 * significantly worse than the earlier ones, at the one cut that was fixed before looking.
 */
export function recentSkillOf(
  earlier: Estimate | undefined,
  recent: Estimate | undefined,
  { label: since }: Cut,
  level: number,
): RecentSkill {
  if (recent && testAboveZero(recent).pValue <= level) return { since, state: 'confirmed' };
  if (!earlier) return { since, state: 'unconfirmed' };
  // Calls that never vary have no covariance with anything.
  const { value, standardError } = recent ?? { value: 0, standardError: 0 };
  const decline = testAboveZero({
    value: earlier.value - value,
    standardError: Math.sqrt(earlier.standardError * earlier.standardError + standardError * standardError),
  });
  return { since, state: decline.pValue <= level ? 'faded' : 'unconfirmed' };
}
