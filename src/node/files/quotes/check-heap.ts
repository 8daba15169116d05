import { getHeapStatistics } from 'node:v8';
import type { Reading } from '../../../quotes/reading.js';

/** Beyond this share of the heap, sorting the bars could end the process. */
const USABLE_HEAP = 0.75;

/** Refuses the input if the heap is nearly full, or would be with so many more bytes. */
export function checkHeap(reading: Reading, moreBytes = 0): void {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  if (used + moreBytes > USABLE_HEAP * limit) {
    throw reading.tooLarge("its bars do not fit in Node's memory (--max-old-space-size)");
  }
}
