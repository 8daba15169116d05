export interface YearOfReturns {
  year: number;
  /** From January. NaN for a month without bars, or after ruin. */
  months: number[];
  total: number;
}

/** The return of each calendar month, from the last close before it. `wallTimeAt` takes a place in `wealth`. */
export function monthlyReturns(wealth: readonly number[], wallTimeAt: (place: number) => number): YearOfReturns[] {
  const years: YearOfReturns[] = [];
  let [month, monthBase, yearBase] = [-1, 0, 0];
  for (let place = 1; place < wealth.length; place++) {
    const date = new Date(wallTimeAt(place));
    if (years.at(-1)?.year !== date.getUTCFullYear()) {
      years.push({ year: date.getUTCFullYear(), months: Array(12).fill(Number.NaN), total: 0 });
      [month, yearBase] = [-1, wealth[place - 1]];
    }
    if (month !== date.getUTCMonth()) [month, monthBase] = [date.getUTCMonth(), wealth[place - 1]];
    const year = years[years.length - 1];
    year.months[month] = wealth[place] / monthBase - 1;
    year.total = wealth[place] / yearBase - 1;
  }
  return years.filter(({ total }) => !Number.isNaN(total));
}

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

/**
 * The annual Sharpe ratio of the last `bars` returns less interest, as the verdict has it: their mean over their sample
 * standard deviation, times √barsPerYear. NaN until there are so many, where all was in cash, and from ruin on.
 */
export function rollingSharpe(
  wealth: readonly number[],
  bars: number,
  barsPerYear: number,
  interestAt = (_place: number) => 0,
): Float64Array {
  const ratios = new Float64Array(wealth.length).fill(Number.NaN);
  const returnAt = (place: number) => {
    const excess = place > 0 ? wealth[place] / wealth[place - 1] - 1 - interestAt(place) : 0;
    // Wealth that is all in cash earns the interest only within rounding.
    return Math.abs(excess) < 1e-14 ? 0 : excess;
  };
  let [sum, squares, moves] = [0, 0, 0];
  for (let place = 1; place < wealth.length && wealth[place] > 0; place++) {
    const [newest, dropped] = [returnAt(place), returnAt(place - bars)];
    sum += newest - dropped;
    squares += newest * newest - dropped * dropped;
    // Counted, since the sums of a still window keep the rounding of what has left it.
    moves += Number(newest !== 0) - Number(dropped !== 0);
    const variance = (squares - (sum * sum) / bars) / (bars - 1);
    if (place >= bars && moves > 0 && variance > 0) ratios[place] = (sum / bars) * Math.sqrt(barsPerYear / variance);
  }
  return ratios;
}
