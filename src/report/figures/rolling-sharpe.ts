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
