import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  packCalls,
  packPositions,
  unpackCalls,
  unpackPositions,
} from '../../../src/agents/regression/packed-columns.js';
import { RandomStream } from '../../../src/core/random-stream.js';
import { times } from '../../support/engine.js';
import { thrownCode } from '../../support/snapshots.js';

const blank = (columns) => columns.map(({ length }) => new Int8Array(length));

test('any columns come back as they were', () => {
  const sizes = [fc.constantFrom(0, 1, 7, 1024, 1025, 2500), fc.integer({ min: 1, max: 256 }), fc.nat(600)];
  const property = fc.property(...sizes, (rows, values, run) => {
    const random = new RandomStream(values + run, 'columns');
    const positions = times(3, () => Int8Array.from({ length: rows }, () => random.below(values) - 128));
    const calls = positions.map((column) => column.map((value, row) => value - 37 * Math.floor(row / (run + 1))));
    const [newPositions, newCalls] = [blank(positions), blank(calls)];
    unpackPositions(packPositions(positions), newPositions);
    unpackCalls(packCalls(calls, positions), newCalls, newPositions);
    expect([newPositions, newCalls]).toEqual([positions, calls]);
  });
  fc.assert(property, { seed: 28, numRuns: 60 });
});

test('a rule of two values takes a bit a row, and its calls two bytes a bar', () => {
  const positions = [Int8Array.from({ length: 1024 }, (_, row) => (row % 3 ? 64 : -64))];
  const calls = [positions[0].map((value, row) => value - (row >> 5))];
  expect(packPositions(positions)).toHaveLength(3 + 1024 / 8);
  expect(packCalls(calls, positions)).toHaveLength(2 * 32);
});

test('bytes that are too few or too many are refused as damage', () => {
  const columns = [Int8Array.of(1, 2, 3, 4), Int8Array.of(5, 5, 5, 5)];
  const changes = [(bytes) => bytes.subarray(0, -1), (bytes) => Int8Array.of(...bytes, 1), () => new Int8Array(0)];
  for (const change of changes) {
    expect(thrownCode(() => unpackPositions(change(packPositions(columns)), blank(columns)))).toBe('SNAPSHOT_DAMAGED');
    expect(thrownCode(() => unpackCalls(change(packCalls(columns, columns)), blank(columns), columns))).toBe(
      'SNAPSHOT_DAMAGED',
    );
  }
});
