import { useLayoutEffect, useRef, useState } from 'preact/hooks';

/** A value that parts of the page share. */
export class Store<Value> {
  private readonly listeners = new Set<() => void>();

  /** One made without a value gets it before the page is first drawn. */
  constructor(public value: Value = undefined as Value) {}

  set(value: Value): void {
    if (Object.is(value, this.value)) return;
    this.value = value;
    for (const listener of [...this.listeners]) listener();
  }

  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }
}

/** Draws the component again when the value, or the part that is picked from it, changes. */
export function useStore<Value, Part = Value>(
  store: Store<Value>,
  pick: (value: Value) => Part = (value) => value as unknown as Part,
): Part {
  const [, redraw] = useState({});
  const shown = useRef({ pick, part: pick(store.value) });
  shown.current = { pick, part: pick(store.value) };
  useLayoutEffect(() => {
    const check = () => Object.is(shown.current.pick(store.value), shown.current.part) || redraw({});
    check();
    return store.subscribe(check);
  }, [store]);
  return shown.current.part;
}
