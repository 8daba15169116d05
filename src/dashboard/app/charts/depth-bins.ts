import type { Range } from '../../../report/figures/axes.js';
import type { DepthLevel } from '../../../virtual-market/market-depth.js';

/**
 * The shares on order in equal steps of price. Cumulated, a bin also holds the buys above it and the sells below it,
 * those outside the range included.
 */
export function binDepth(levels: readonly DepthLevel[], [low, high]: Range, isCumulative: boolean, count = 101) {
  const width = (high - low) / count;
  const bins = Array.from({ length: count }, (_, index) => ({
    from: low + index * width,
    to: low + (index + 1) * width,
    buy: 0,
    sell: 0,
  }));
  for (const { price, buy, sell } of levels) {
    const index = Math.floor((price - low) / width);
    const buyBin = bins[isCumulative ? Math.min(index, count - 1) : index];
    const sellBin = bins[isCumulative ? Math.max(index, 0) : index];
    if (buyBin) buyBin.buy += buy;
    if (sellBin) sellBin.sell += sell;
  }
  for (let index = 1; isCumulative && index < count; index++) {
    bins[index].sell += bins[index - 1].sell;
    bins[count - 1 - index].buy += bins[count - index].buy;
  }
  return bins;
}

/** The prices that match the most shares of limit orders, where there are several. The auction takes their middle. */
export function tieOf(levels: readonly DepthLevel[]): { range: Range; shares: number } | undefined {
  const matched = levels.map(({ cumulativeBuy, cumulativeSell }) => Math.min(cumulativeBuy, cumulativeSell));
  const shares = matched.reduce((most, one) => Math.max(most, one), 0);
  // Sums of shares are equal only within rounding.
  const tied = levels.filter((_, index) => matched[index] >= shares * (1 - 1e-12));
  return shares > 0 && tied.length > 1 ? { range: [tied[0].price, tied[tied.length - 1].price], shares } : undefined;
}
