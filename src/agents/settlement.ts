import type { OrderList } from '../virtual-market/order-list.js';
import type { AgentColumns } from './agent-columns.js';
import type { PopulationSettings } from './settings.js';

/** Books the fills of an auction, and their fees, to the agents that placed the orders. */
export function settleTrades(
  { cash, shares, transactions }: AgentColumns,
  { count, owners, fills }: OrderList,
  price: number,
  { fixedFee, variableFee }: PopulationSettings,
): void {
  for (let order = 0; order < count; order++) {
    const fill = fills[order];
    if (fill === 0) continue;
    const slot = owners[order];
    const before = shares[slot];
    // Selling out leaves a rounding error of either sign, which must not count as a position.
    const after = Math.abs(before + fill) > 1e-12 * Math.abs(fill) ? before + fill : 0;
    const trades = 1 + Number(before * after < 0);
    shares[slot] = after;
    cash[slot] -= fill * price + trades * fixedFee + variableFee * Math.abs(fill) * price;
    transactions[slot] += trades;
  }
}
