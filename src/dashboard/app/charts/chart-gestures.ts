import type { HTMLAttributes } from 'preact';
import { useRef } from 'preact/hooks';
import type { Range } from '../../../report/figures/axes.js';
import { status } from '../state/feed.js';
import type { Store } from '../state/store.js';
import { placeOf } from './plot.js';
import { panned, type Viewport, zoomed } from './viewport.js';

const ZOOM_STEP = 1.25;

export interface Steering {
  view: Viewport;
  setView(view: Viewport): void;
  /** The bar under the crosshair. */
  cursor: Store<number | undefined>;
}

/** The index of the point that holds a bar, or −1. */
export function pointAt(bars: readonly number[], barsPerPoint: number, bar: number | undefined): number {
  return bar === undefined || bar <= bars[0] - barsPerPoint ? -1 : bars.findIndex((end) => end >= bar);
}

/** Whether the wheel is needed to scroll what the element lies in. */
function isInScroller(element: HTMLElement): boolean {
  const scrollers = [element.closest('.chart-grid'), document.scrollingElement];
  return scrollers.some((scroller) => scroller && scroller.scrollHeight > scroller.clientHeight + 1);
}

/** What the pointer, the wheel and the keys do to a time chart. */
export function useChartGestures(
  { view, setView, cursor }: Steering,
  bars: readonly number[],
  [low, high]: Range,
): HTMLAttributes<HTMLDivElement> {
  const drag = useRef<{ across: number; view: Viewport } | undefined>(undefined);
  const pan = (share: number, from = view) => setView(panned(from, share, status.value));
  const zoom = (factor: number, pivot = 1) => setView(zoomed(view, factor, pivot, status.value));
  const moveCursor = (points: number) => {
    const at = bars.indexOf(cursor.value as number);
    cursor.set(bars[Math.min(bars.length - 1, Math.max(0, (at < 0 ? bars.length - 1 : at) + points))]);
  };
  const keys: Record<string, () => void> = {
    ArrowLeft: () => moveCursor(-1),
    ArrowRight: () => moveCursor(1),
    PageUp: () => pan(-0.5),
    PageDown: () => pan(0.5),
    Home: () => pan(-Infinity),
    End: () => pan(Infinity),
    '+': () => zoom(1 / ZOOM_STEP),
    '=': () => zoom(1 / ZOOM_STEP),
    '-': () => zoom(ZOOM_STEP),
  };
  const endDrag = () => {
    drag.current = undefined;
  };
  return {
    onPointerDown(event) {
      if (event.button !== 0 || event.target !== event.currentTarget) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      drag.current = { across: placeOf(event).across, view };
    },
    onPointerMove(event) {
      const { across } = placeOf(event);
      const bar = Math.round(low + across * (high - low));
      if (drag.current) pan(drag.current.across - across, drag.current.view);
      // A point's value is that of its last bar, so linked charts are sent there.
      else cursor.set(bars.find((end) => end >= bar) ?? bar);
    },
    onPointerUp: endDrag,
    onPointerCancel: endDrag,
    onPointerLeave: () => cursor.set(undefined),
    onBlur: () => cursor.set(undefined),
    onWheel(event) {
      if (event.deltaY === 0 || (!event.ctrlKey && isInScroller(event.currentTarget))) return;
      event.preventDefault();
      // A chart that follows the newest bar goes on doing so.
      zoom(event.deltaY > 0 ? ZOOM_STEP : 1 / ZOOM_STEP, view.toBar === null && view.bars ? 1 : placeOf(event).across);
    },
    onKeyDown(event) {
      if (!(event.key in keys) || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      keys[event.key]();
    },
  };
}
