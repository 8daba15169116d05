import { Taken } from '../../src/genome/layout';
import { Integers } from '../arrays';
import { allocate, isTaken } from '../host';
import { FETCHED_TOGETHER } from '../table';
import { graph, nodeAt, retainNode, sweepNodes } from './graph';

/** The marked genomes. They are retained, so that a number cannot come to mean another genome while it is marked. */
let members = changetype<Integers>(0);
let capacity = 0;
let count = 0;

/** Forgets the list of an earlier graph. */
export function resetTaken(): void {
  capacity = count = 0;
}

export function takeGenome(genome: i32): void {
  if (count === capacity) {
    const longer = allocate(max(256, 2 * count), sizeof<i32>());
    memory.copy(longer, changetype<usize>(members), count * sizeof<i32>());
    members = changetype<Integers>(longer);
    capacity = max(256, 2 * count);
  }
  nodeAt(genome).isMarked = true;
  members[count++] = retainNode(genome);
}

export function clearTaken(): void {
  for (let first = 0; first < count; first += FETCHED_TOGETHER) {
    const end = min(count, first + FETCHED_TOGETHER);
    for (let index = first; index < end; index++) nodeAt(members[index]).isMarked = false;
    for (let index = first; index < end; index++) graph.release(members[index]);
  }
  count = 0;
  sweepNodes();
}

export function isAmong(taken: Taken, genome: i32): bool {
  return taken === Taken.Marked ? nodeAt(genome).isMarked : taken === Taken.Asked && isTaken(genome);
}
