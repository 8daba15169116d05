/** The position that a signal advises. */
export type Signal = 'long' | 'short' | 'cash';

/** A signal as a number, which is how history holds it. */
export const DIRECTIONS = { long: 1, short: -1, cash: 0 } as const satisfies Record<Signal, number>;

/** The signal that a number in history stands for; undefined for NaN. */
export function signalOf(direction: number): Signal | undefined {
  if (direction === 0) return 'cash';
  if (direction > 0) return 'long';
  return direction < 0 ? 'short' : undefined;
}
