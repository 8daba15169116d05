/** A fall from a peak of wealth and the way back, as places in the list of wealths. */
export interface DrawdownSpell {
  /** The last place at the peak. */
  peak: number;
  trough: number;
  /** The first place back at the peak; undefined if there is none yet. */
  recovery: number | undefined;
  /** As a positive fraction of the peak. */
  depth: number;
}

/** The deepest falls, deepest first. They never overlap: a fall lasts until its peak is regained. */
export function worstDrawdowns(wealth: readonly number[], count: number): DrawdownSpell[] {
  const spells: DrawdownSpell[] = [];
  let peak = 0;
  let open: DrawdownSpell | undefined;
  for (let place = 1; place < wealth.length; place++) {
    if (wealth[place] >= wealth[peak]) {
      if (open) open.recovery = place;
      [open, peak] = [undefined, place];
      continue;
    }
    const depth = 1 - wealth[place] / wealth[peak];
    if (!open) {
      open = { peak, trough: place, recovery: undefined, depth };
      spells.push(open);
    } else if (depth > open.depth) Object.assign(open, { trough: place, depth });
  }
  return spells.sort((one, other) => other.depth - one.depth).slice(0, count);
}
