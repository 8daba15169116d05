import { mersenne, mersenneFromState } from 'pure-rand/generator/mersenne';
import { grown } from './array-store.js';
import { BLOCK_DRAWS, polarNormal, scramble, TWO_TO_THE_32, uniformOf } from './chance.js';
import { damaged } from './errors.js';
import type { Kernel } from './kernel/kernel.js';

type Generator = ReturnType<typeof mersenne>;

const STATE_WORDS = 624;
const USED = BLOCK_DRAWS;
/** A copy of the generator takes 5 kB, and saving replays the draws since the last one. */
const BLOCKS_PER_COPY = 128;

/** The 32-bit seed of the stream called `name`, so that each use of chance has a stream of its own. */
export function deriveSeed(seed: number, name: string): number {
  let hash = scramble(scramble(Math.floor(seed / TWO_TO_THE_32) | 0) ^ (seed | 0));
  for (let index = 0; index < name.length; index++) hash = scramble((hash + name.charCodeAt(index)) | 0);
  return hash;
}

/** A standard normal number from a source of uniform ones. */
function normalFrom(source: { uniform(): number }): number {
  for (;;) {
    const normal = polarNormal(source.uniform(), source.uniform());
    if (!Number.isNaN(normal)) return normal;
  }
}

/**
 * A named Mersenne Twister stream. It draws ahead in blocks, so that the kernel can take numbers from it too. Its saved
 * state is that of a generator which has given only the numbers that were used.
 */
export class RandomStream {
  private block = new Int32Array(BLOCK_DRAWS + 1);
  private generator!: Generator;
  /** The generator as it was `blocksSinceCopy` blocks ago. */
  private copy!: Generator;
  private blocksSinceCopy = 0;

  constructor(seed: number, name: string) {
    this.resume(mersenne(deriveSeed(seed, name)));
  }

  /** Makes this the stream that the kernel draws from. */
  serve(kernel: Kernel): this {
    this.block = grown(this.block, this.block.length, kernel);
    kernel.host.drawBlock = () => this.drawBlock();
    kernel.functions.bindRandom(this.block.byteOffset);
    return this;
  }

  /** 32 random bits. */
  bits(): number {
    const { block } = this;
    if (block[USED] === BLOCK_DRAWS) this.drawBlock();
    return block[block[USED]++];
  }

  /** In (0, 1). */
  uniform(): number {
    return uniformOf(this.bits());
  }

  /** A whole number from 0 up to, but not including, `bound`. */
  below(bound: number): number {
    return Math.floor(this.uniform() * bound);
  }

  normal(): number {
    return normalFrom(this);
  }

  saveState(): Int32Array {
    const generator = this.copy.clone();
    const used = (this.blocksSinceCopy - 1) * BLOCK_DRAWS + this.block[USED];
    for (let draw = 0; draw < used; draw++) generator.next();
    return Int32Array.from(generator.getState());
  }

  loadState(state: Int32Array): void {
    const isValid = state.length === STATE_WORDS + 1 && state[0] >= 0 && state[0] < STATE_WORDS;
    if (!isValid || state.subarray(2).every((word) => word === 0)) throw damaged('its random state is not valid');
    this.resume(mersenneFromState(Array.from(state)));
  }

  private resume(generator: Generator): void {
    this.generator = generator;
    this.copy = generator.clone();
    this.blocksSinceCopy = 0;
    this.block[USED] = BLOCK_DRAWS;
  }

  private drawBlock(): void {
    const { block, generator } = this;
    if (this.blocksSinceCopy === BLOCKS_PER_COPY) this.resume(generator);
    for (let index = 0; index < BLOCK_DRAWS; index++) block[index] = generator.next();
    block[USED] = 0;
    this.blocksSinceCopy++;
  }
}
