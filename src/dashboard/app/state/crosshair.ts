import { Store } from './store.js';

/** The bar under the crosshair that linked charts share, even across panels. */
export const sharedCursor = new Store<number | undefined>();

/** A bar that the panels of charts scroll to. It is a new object each time that it is asked for. */
export const soughtBar = new Store<{ bar: number }>();

export function seek(bar: number): void {
  soughtBar.set({ bar });
  sharedCursor.set(bar);
}
