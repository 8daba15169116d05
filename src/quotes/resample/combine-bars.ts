import { type Bar, withCustomNames } from '../../core/bar.js';

/** A bar with the values of another, to which later ones can be added. */
export function startBar(first: Bar): Bar {
  const { time, close, open = close } = first;
  const bar: Bar = { time, open, high: open, low: open, close };
  if (first.utcOffset !== undefined) bar.utcOffset = first.utcOffset;
  return addBar(bar, first);
}

/** Extends a bar from `startBar` by a later one. The bid, the ask and the custom inputs are the latest. */
export function addBar(bar: Bar, later: Bar): Bar {
  const { close, open = close } = later;
  bar.high = Math.max(bar.high ?? close, later.high ?? close, open);
  bar.low = Math.min(bar.low ?? close, later.low ?? close, open);
  bar.close = close;
  if (later.volume !== undefined) bar.volume = (bar.volume ?? 0) + later.volume;
  if (later.bid !== undefined) bar.bid = later.bid;
  if (later.ask !== undefined) bar.ask = later.ask;
  if (later.custom === undefined) return bar;
  bar.custom = later.custom;
  return bar.customNames ? bar : withCustomNames(bar, later.customNames);
}
