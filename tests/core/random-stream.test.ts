import { mersenne } from 'pure-rand/generator/mersenne';
import { expect, it } from 'vitest';
import { BLOCK_DRAWS, keyedUniform } from '../../src/core/chance.js';
import { deriveSeed, RandomStream } from '../../src/core/random-stream.js';
import { deviation, mean, refusal, shareOf, times } from '../support/engine.js';

const firstBits = (stream) => times(5, () => stream.bits());

it('is the Mersenne Twister: the 10,000th output from seed 5489 is the one that the C++ standard requires', () => {
  const stream = new RandomStream(0, 'any');
  stream.loadState(Int32Array.from(mersenne(5489).getState()));
  expect(times(10_000, () => stream.bits()).at(-1) >>> 0).toBe(4_123_659_995);
});

it('repeats for one seed and name, and differs for any other', () => {
  expect(firstBits(new RandomStream(1, 'a'))).toEqual(firstBits(new RandomStream(1, 'a')));
  const seeds = [0, 1, 2, -1, 2 ** 31, 2 ** 32, 2 ** 32 + 1, Number.MAX_SAFE_INTEGER];
  const derived = seeds.flatMap((seed) => ['ab', 'ba', 'abc'].map((name) => deriveSeed(seed, name)));
  expect(new Set(derived).size).toBe(24);
});

it('draws uniform, whole and normal numbers with the right distributions', () => {
  const stream = new RandomStream(3, 'test');
  const uniform = times(20_000, () => stream.uniform());
  expect(uniform.every((value) => value > 0 && value < 1)).toBe(true);
  expect(Math.abs(mean(uniform) - 0.5)).toBeLessThan(0.01);
  expect(deviation(uniform)).toBeCloseTo(Math.sqrt(1 / 12), 2);
  expect(new Set(times(200, () => stream.below(3)))).toEqual(new Set([0, 1, 2]));
  const normal = times(20_000, () => stream.normal());
  expect(Math.abs(mean(normal))).toBeLessThan(0.03);
  expect(Math.abs(deviation(normal) - 1)).toBeLessThan(0.02);
  expect(shareOf(normal, (value) => Math.abs(value) > 1.96)).toBeCloseTo(0.05, 2);
});

it('gives keyed numbers that are uniform, and unrelated between neighbouring keys and indexes', () => {
  const centred = (key, index) => keyedUniform(key, index) - 0.5;
  expect(Math.abs(mean(times(20_000, (index) => centred(5, index))))).toBeLessThan(0.01);
  expect(Math.abs(12 * mean(times(20_000, (index) => centred(5, index) * centred(5, index + 1))))).toBeLessThan(0.03);
  expect(Math.abs(12 * mean(times(20_000, (index) => centred(5, index) * centred(6, index))))).toBeLessThan(0.03);
});

it.each([0, 1, 623, 624, 625, 1248])('continues from a state saved after %i draws', (draws) => {
  const stream = new RandomStream(9, 'test');
  times(draws, () => stream.bits());
  const copy = new RandomStream(0, 'other');
  copy.loadState(stream.saveState());
  expect(firstBits(copy)).toEqual(firstBits(stream));
});

it('refuses a state that is short, all zeros or out of place, and goes on as before', () => {
  const stream = new RandomStream(9, 'test');
  for (const state of [new Int32Array(10), new Int32Array(625), stream.saveState().with(0, 700)])
    expect(refusal(() => stream.loadState(state))).toMatch(/^SNAPSHOT_DAMAGED/);
  expect(firstBits(stream)).toEqual(firstBits(new RandomStream(9, 'test')));
});

it.each([0, 1, BLOCK_DRAWS, BLOCK_DRAWS + 1, 128 * BLOCK_DRAWS, 128 * BLOCK_DRAWS + 1, 150_000])(
  'saves, after %d draws, the state of a plain generator that has drawn no further',
  (draws) => {
    const stream = new RandomStream(3, 'blocks');
    const plain = mersenne(deriveSeed(3, 'blocks'));
    let differing = 0;
    for (let draw = 0; draw < draws; draw++) differing += Number(stream.bits() !== (plain.next() | 0));
    expect([differing, stream.saveState()]).toEqual([0, Int32Array.from(plain.getState())]);
  },
);
