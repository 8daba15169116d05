import { LIMITS } from '../../layout-rules.js';

/** The bars that a chart shows. */
export interface Viewport {
  /** Null for all of history. */
  bars: number | null;
  /** Null to follow the newest. */
  toBar: number | null;
}

interface History {
  firstBar: number;
  lastBar: number;
}

function shownOf({ bars, toBar }: Viewport, { firstBar, lastBar }: History) {
  return { span: Math.min(bars ?? Infinity, lastBar - firstBar + 1), end: Math.min(toBar ?? lastBar, lastBar) };
}

/** A chart that reaches the newest bar follows it again. */
function endingAt(bars: number | null, end: number, { firstBar, lastBar }: History): Viewport {
  const toBar = Math.round(Math.max(end, firstBar + (bars ?? Infinity) - 1));
  return { bars, toBar: toBar >= lastBar ? null : toBar };
}

export function centredOn(bars: number | null, bar: number, history: History): Viewport {
  return endingAt(bars, bar + (bars ?? 0) / 2, history);
}

/** Moves by a share of the span shown; below zero, back in time. */
export function panned(view: Viewport, share: number, history: History): Viewport {
  const { span, end } = shownOf(view, history);
  return endingAt(view.bars, end + share * span, history);
}

/** Multiplies the span. The bar at `pivot`, from 0 at the left to 1 at the right, stays in its place. */
export function zoomed(view: Viewport, factor: number, pivot: number, history: History): Viewport {
  const { span, end } = shownOf(view, history);
  const bars = Math.max(LIMITS.fewestBarsShown, Math.round(span * factor));
  if (factor > 1 && bars > history.lastBar - history.firstBar) return { bars: null, toBar: null };
  return endingAt(bars, end - (1 - pivot) * (span - bars), history);
}
