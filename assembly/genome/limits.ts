// The settings of the same names in src/genome/settings.ts.
export let maxSize = 0;
export let maxDepth = 0;
export let minInitialDepth = 0;
export let maxInitialDepth = 0;
export let preferredCrossoverNodes = 0;

export function bindLimits(size: i32, depth: i32, leastInitial: i32, mostInitial: i32, preferredNodes: i32): void {
  maxSize = size;
  maxDepth = depth;
  minInitialDepth = leastInitial;
  maxInitialDepth = mostInitial;
  preferredCrossoverNodes = preferredNodes;
}
