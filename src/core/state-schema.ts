import * as z from 'zod/mini';
import type { NumberArray } from './array-store.js';
import { damaged } from './errors.js';
import { integer } from './schema.js';

/**
 * Building blocks for saved state. A stateful class has `saveState()`, which returns plain data (objects, arrays,
 * strings, booleans, numbers, null and the typed arrays below), and `loadState(state)`, which takes what its zod schema
 * has accepted. The keys of that data are part of the snapshot format.
 */

/** Any double. `z.number()` refuses NaN, which marks "no value" in state. */
export const anyNumber = z.custom<number>((value) => typeof value === 'number');
export const count = integer({ min: 0 });
export const float64Array = z.custom<Float64Array>((value) => value instanceof Float64Array);
export const float32Array = z.custom<Float32Array>((value) => value instanceof Float32Array);
export const int8Array = z.custom<Int8Array>((value) => value instanceof Int8Array);
export const int32Array = z.custom<Int32Array>((value) => value instanceof Int32Array);

/** Fills live arrays from the saved ones of the same names. */
export function copyArrays(saved: Record<string, NumberArray>, live: Record<string, NumberArray>): void {
  for (const [name, array] of Object.entries(live)) {
    if (saved[name].length !== array.length) throw damaged(`its "${name}" do not fit its settings`);
    array.set(saved[name]);
  }
}

/** Large arrays that were made for one saved state and never change, so that whoever writes them need not copy them. */
export const handedOver = new WeakSet<ArrayBufferView>();
