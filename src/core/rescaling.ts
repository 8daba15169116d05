/**
 * A change of the units in which a security is quoted, as after a split. Wealth stays as it is, so holdings change the other
 * way. Saved state that holds prices, shares, volumes or inputs has a `rescale…` function beside its schema, which changes it
 * in place.
 */
export interface Rescaling {
  price: number;
  /** Of the real volumes. */
  volume: number;
  /** Of each custom input. Left out, they stay as they are. */
  custom?: readonly number[];
  /** The tick from now on, if it changes. */
  tickSize?: number | undefined;
}

export function scale(values: Float64Array | number[] | undefined, factor: number): void {
  for (let index = 0; values && index < values.length; index++) values[index] *= factor;
}
