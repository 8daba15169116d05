import { expect, it } from 'vitest';
import { Regression } from '../../../src/agents/regression/regression.js';
import { FULL, TrackRecord } from '../../../src/agents/regression/track-record.js';
import { Kernel } from '../../../src/core/kernel/kernel.js';
import { RandomStream } from '../../../src/core/random-stream.js';
import { times } from '../../support/engine.js';

/** 40 agents that call at random. `outcomeOf` gets their calls and a normal number for the whole bar. */
function fitted(bars, securities, outcomeOf, callsOf = (draw) => times(40, draw)) {
  const random = new RandomStream(1, 'regression');
  const kernel = new Kernel();
  const rooms = times(securities, () => kernel.allocate(Int8Array, 40));
  const regression = new Regression(new TrackRecord(kernel, 40, 1 << 16), new Int32Array(40));
  regression.record.allow(1 << 16);
  for (let bar = 0; bar < bars; bar++) {
    const common = random.normal();
    const rows = times(securities, (security) => {
      const calls = rooms[security];
      calls.set(callsOf(() => (random.below(2) ? FULL : -FULL), security));
      return { positions: calls, calls };
    });
    const outcomes = rows.map(
      ({ calls }) =>
        outcomeOf(
          [...calls].map((call) => call / FULL),
          common,
        ) + random.normal(),
    );
    regression.learn(rows, Float64Array.from(outcomes));
  }
  return regression;
}

it('keeps the weights of real effects, and shrinks those of luck away', () => {
  const [first, second, ...rest] = fitted(3000, 1, (calls) => 0.3 * calls[0] - 0.2 * calls[1]).weights;
  // The standard error of each is 0.018.
  expect(Math.abs(first - 0.3)).toBeLessThan(0.05);
  expect(Math.abs(second + 0.2)).toBeLessThan(0.05);
  expect(Math.hypot(...rest)).toBeLessThan(0.03);
});

it('counts rows for less where securities that an agent treats alike also move alike', () => {
  const bySector = (draw, security) => [security < 5 ? FULL : -FULL, ...times(39, draw)];
  const regression = fitted(1500, 10, (calls, common) => calls[0] * common, bySector);
  // Σ call × residual over a bar has the variance 10² + 10, for 10 squared calls. For the others it is 10 × 2.
  expect(regression.noiseOf(0) / 11).toBeCloseTo(1, 0.6);
  expect(regression.noiseOf(1) / 2).toBeCloseTo(1, 0.6);
});
