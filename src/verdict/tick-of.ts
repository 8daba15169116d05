import { detectTickSize } from '../core/tick-size.js';

/** Fewer say nothing of a tick or a spread. */
export const FEWEST_MOVES = 50;
/** So many of the smallest moves, and the gaps between them, are tried as the tick. */
const STEPS_TRIED = 10;
/** A few odd prints do not make the tick finer. */
const SHARE_ON_THE_TICK = 0.95;

/** The moves in whole units, without those of none. */
function movesOf(closes: readonly number[], unit: number): Float64Array {
  const moves = new Float64Array(closes.length);
  let count = 0;
  for (let index = 1; index < closes.length; index++) {
    const move = Math.round(Math.abs(closes[index] - closes[index - 1]) / unit);
    if (move > 0) moves[count++] = move;
  }
  return moves.subarray(0, count);
}

/** The smallest different moves, in rising order. */
function smallestOf(moves: Float64Array): number[] {
  let smallest: number[] = [];
  let limit = Infinity;
  for (let index = 0; index < moves.length; index++) {
    if (moves[index] >= limit || smallest.includes(moves[index])) continue;
    smallest = [...smallest, moves[index]].sort((one, other) => one - other).slice(0, STEPS_TRIED);
    if (smallest.length === STEPS_TRIED) limit = smallest[STEPS_TRIED - 1];
  }
  return smallest;
}

function isStepOf(moves: Float64Array, step: number): boolean {
  let onStep = moves.length;
  for (let index = 0; index < moves.length; index++)
    if (moves[index] % step !== 0 && --onStep < SHARE_ON_THE_TICK * moves.length) return false;
  return true;
}

/** The step in which prices move: a power of ten, or a multiple of one such as 0.25. */
export function tickOf(closes: readonly number[]): number {
  const unit = detectTickSize(closes);
  const moves = movesOf(closes, unit);
  if (moves.length < FEWEST_MOVES) return unit;
  const smallest = smallestOf(moves);
  const steps = new Set(smallest.flatMap((move, index) => [move, move - (smallest[index - 1] ?? 0)]));
  return unit * Math.max(1, ...[...steps].filter((step) => step > 1 && isStepOf(moves, step)));
}
