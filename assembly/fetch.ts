import { Doubles, doublesFrom, Integers, integersFrom } from './arrays';

/**
 * Has the processor bring an address into its cache. A read from memory takes ten times as long when it must wait for
 * the one before, so what a batch of work will need is first fetched in a short loop of its own. WebAssembly has no
 * instruction for this, but a load might trap, and so is kept even if nothing uses it.
 */
export function fetch(address: usize): void {
  load<i32>(address);
}

export function fetchDouble(array: Doubles, index: i32): void {
  fetch(changetype<usize>(doublesFrom(array, index)));
}

export function fetchInteger(array: Integers, index: i32): void {
  fetch(changetype<usize>(integersFrom(array, index)));
}
