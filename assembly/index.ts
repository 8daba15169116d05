/**
 * The kernel: the loops over all agents, nodes and orders, in AssemblyScript. `npm run build:kernel` compiles it to
 * src/core/kernel/binary.ts, and src/core/kernel/kernel.ts declares these exports for TypeScript.
 *
 * It allocates nothing and checks no bounds. Every array is an address that the caller got from `Kernel.allocate`.
 */

export { bindAgents, markAgents } from './agents';
export { fillOrders, matchOrders, ordersOf } from './auction';
export { moveOrders, placeOrders, settleTrades } from './orders';
export { adviseAgents, bindProgram, runSchedule } from './rules';
export { listAdults, pickHighest, scoreGrowth, scoreRecentReturn } from './selection';
export { joinColumns, measureColumn, subtractColumn, sweepColumns, weighResiduals } from './track-record';
export { centreCalls, countBallot, judgeBallot, keepHighest, scoreSkill, signMoves } from './votes';

/** The first address that the kernel's own constants leave free. */
export function firstFreeAddress(): usize {
  return __heap_base;
}
