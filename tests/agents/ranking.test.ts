import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Ranking } from '../../src/agents/ranking.js';
import { Kernel } from '../../src/core/kernel/kernel.js';

it('takes the entries that a stable sort would put first', () => {
  const kernel = new Kernel();
  const [all, picked] = [new Ranking(kernel, 100), new Ranking(kernel, 100)];
  const score = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.double({ noNaN: true }));
  fc.assert(
    fc.property(fc.array(score, { maxLength: 100, size: 'max' }), fc.nat(110), (scores, wanted) => {
      all.count = scores.length;
      all.scores.set(scores);
      all.slots.set([...scores.keys()]);
      picked.takeHighest(all, wanted);
      const sorted = [...scores.keys()].sort((a, b) => Number(scores[a] < scores[b]) - Number(scores[a] > scores[b]));
      const slots = Array.from(picked.slots.subarray(0, picked.count));
      expect(slots.toSorted()).toEqual(sorted.slice(0, wanted).sort());
      expect(slots.every((slot, index) => picked.scores[index] === scores[slot])).toBe(true);
    }),
    { numRuns: 300 },
  );
});
