type NumberArray = Float64Array | Int32Array | Uint8Array | Int8Array;
type NumberArrayKind<T> = { new (buffer: ArrayBufferLike): T; BYTES_PER_ELEMENT: number };

export function isShared(array: NumberArray): boolean {
  return typeof SharedArrayBuffer !== 'undefined' && array.buffer instanceof SharedArrayBuffer;
}

/** A copy of `array` with a new length, in memory that other threads can see if `shared`. */
export function resized<T extends NumberArray>(array: T, length: number, shared = isShared(array)): T {
  const Kind = array.constructor as NumberArrayKind<T>;
  const bytes = length * Kind.BYTES_PER_ELEMENT;
  const copy = new Kind(shared ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes));
  copy.set(array.length > length ? array.subarray(0, length) : array);
  return copy;
}

/** The array itself if other threads can already see it, otherwise a copy that they can. */
export function toShared<T extends NumberArray>(array: T): T {
  return isShared(array) ? array : resized(array, array.length, true);
}
