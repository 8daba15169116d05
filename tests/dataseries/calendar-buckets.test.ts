import fc from 'fast-check';
import { expect, test } from 'vitest';
import { startOfInterval } from '../../src/dataseries/calendar-buckets.js';

test('the start of a month, quarter or year does not depend on what was asked before', () => {
  const nearNewMonth = fc
    .tuple(fc.integer({ min: -14, max: 14 }), fc.constantFrom(-1, 0, 1, 1e9))
    .map(([month, offset]) => Date.UTC(1970, month) + offset);
  const length = fc.constantFrom(['month', 1], ['quarter', 3], ['year', 12]);
  fc.assert(
    fc.property(nearNewMonth, length, (time, [interval, months]) => {
      const date = new Date(time);
      const start = Date.UTC(date.getUTCFullYear(), months * Math.floor(date.getUTCMonth() / months));
      expect(startOfInterval(time, interval)).toBe(start);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
