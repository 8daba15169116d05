import { mersenne, mersenneFromState } from 'pure-rand/generator/mersenne';
import { damaged } from './errors.js';
import { log } from './portable-math.js';

const TWO_TO_THE_32 = 4_294_967_296;
const STATE_WORDS = 624;

/** Scrambles 32 bits so that inputs one bit apart give unrelated outputs. */
export function scramble(value: number): number {
  let mixed = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}

/** The 32-bit seed of the stream called `name`, so that each use of chance has a stream of its own. */
export function deriveSeed(seed: number, name: string): number {
  let hash = scramble(scramble(Math.floor(seed / TWO_TO_THE_32) | 0) ^ (seed | 0));
  for (let index = 0; index < name.length; index++) hash = scramble((hash + name.charCodeAt(index)) | 0);
  return hash;
}

/** A uniform number in (0, 1) that depends only on its keys, never on the order in which it is asked for. */
export function keyedUniform(key: number, index: number): number {
  return ((scramble(scramble((index + 0x9e3779b9) | 0) ^ key) >>> 0) + 0.5) / TWO_TO_THE_32;
}

/** A standard normal number from a source of uniform ones, by Marsaglia's polar method. */
export function normalFrom(source: { uniform(): number }): number {
  for (;;) {
    const x = 2 * source.uniform() - 1;
    const y = 2 * source.uniform() - 1;
    const square = x * x + y * y;
    if (square < 1 && square > 0) return x * Math.sqrt((-2 * log(square)) / square);
  }
}

/** A named Mersenne Twister stream. */
export class RandomStream {
  private generator: ReturnType<typeof mersenne>;

  constructor(seed: number, name: string) {
    this.generator = mersenne(deriveSeed(seed, name));
  }

  /** 32 random bits. */
  bits(): number {
    return this.generator.next() | 0;
  }

  /** In (0, 1). */
  uniform(): number {
    return ((this.generator.next() >>> 0) + 0.5) / TWO_TO_THE_32;
  }

  /** A whole number from 0 up to, but not including, `bound`. */
  below(bound: number): number {
    return Math.floor(this.uniform() * bound);
  }

  normal(): number {
    return normalFrom(this);
  }

  saveState(): Int32Array {
    return Int32Array.from(this.generator.getState());
  }

  loadState(state: Int32Array): void {
    const isValid = state.length === STATE_WORDS + 1 && state[0] >= 0 && state[0] < STATE_WORDS;
    if (!isValid || state.subarray(2).every((word) => word === 0)) throw damaged('its random state is not valid');
    this.generator = mersenneFromState(Array.from(state));
  }
}
