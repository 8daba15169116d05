import { BLOCK_DRAWS, uniformOf } from '../src/core/chance';
import { Integers } from './arrays';
import { drawBlock } from './host';

/** The block of the `RandomStream` that serves this kernel, which documents the draws. */
let block = changetype<Integers>(0);

export function bindRandom(streamBlock: Integers): void {
  block = streamBlock;
}

export function randomBits(): i32 {
  if (block[BLOCK_DRAWS] === BLOCK_DRAWS) drawBlock();
  const used = block[BLOCK_DRAWS];
  block[BLOCK_DRAWS] = used + 1;
  return block[used];
}

export function randomUniform(): f64 {
  return uniformOf(randomBits());
}

export function randomBelow(bound: i32): i32 {
  return i32(randomUniform() * bound);
}
