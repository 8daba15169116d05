/**
 * The kernel: the loops over all agents, nodes and orders, in AssemblyScript. `npm run build:kernel` compiles it to
 * src/core/kernel/binary.ts, and src/core/kernel/kernel.ts declares these exports for TypeScript.
 *
 * It checks no bounds and has no heap. Every array is an address from `Kernel.allocate`, or from the host's `allocate`.
 * An object is never made with `new`: it is such an address, seen through its class. A doc comment that ends in `@inline`
 * has the function inlined at every call.
 */

export { bindAgents, markAgents } from './agents';
export { fillOrders, matchOrders, ordersOf } from './auction';
export { breed } from './breeder';
export { attemptGenome, bindCreator, createGenome } from './genome/creator';
export { crossedChild, crossGenomes } from './genome/crossover';
export { bindSelection } from './genome/gene-selection';
export { describeGene, setConstant } from './genome/genes';
export { internNode, releaseGenomes, releaseNode, retainNode } from './genome/graph';
export { bindLimits } from './genome/limits';
export { mutateGenome } from './genome/mutation';
export { setUpGenomes } from './genome/set-up';
export { clearTaken, takeGenome } from './genome/taken';
export { moveOrders, placeOrders, settleTrades } from './orders';
export { bindRandom } from './random';
export { rankValues } from './ranks';
export { createWorkspace, useWorkspace } from './rules/apply';
export { forgetTerms } from './rules/compiler';
export { adviseSecurities, beginGroup, createGroup } from './rules/group-machine';
export { adviseAgents, runSchedule } from './rules/machine';
export { assignRule, assignRules, beginPass, createProgram } from './rules/program';
export { holdTournaments, listAdults, pickHighest, scoreGrowth, scoreRecentReturn } from './selection';
export { addPositions, followPositions, makeCalls, notePositions, showCalls, tallyCalls, weighCalls } from './sheets';
export {
  appendRows,
  clearColumn,
  inheritColumn,
  joinColumns,
  subtractColumn,
  sumRows,
  weighResiduals,
} from './track-record';
export { centreCalls, countBallot, judgeBallot, keepHighest, scoreSkill, signMoves } from './votes';

/** The first address that the kernel's own constants leave free. */
export function firstFreeAddress(): usize {
  return __heap_base;
}
