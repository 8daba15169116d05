export type NumberArray = Float64Array | Int32Array | Int16Array | Uint8Array | Int8Array | Float32Array;

export interface NumberArrayKind<T extends NumberArray> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
}

/** Where typed arrays come from: the ordinary heap, or the kernel's memory. */
export interface ArrayStore {
  /** A new array of zeros. */
  allocate<T extends NumberArray>(Kind: NumberArrayKind<T>, length: number): T;
}

const HEAP: ArrayStore = {
  allocate: (Kind, length) => new Kind(new ArrayBuffer(length * Kind.BYTES_PER_ELEMENT), 0, length),
};

/** A longer copy of an array. */
export function grown<T extends NumberArray>(array: T, length: number, store = HEAP): T {
  const copy = store.allocate(array.constructor as NumberArrayKind<T>, length);
  copy.set(array);
  return copy;
}
