import { Taken } from '../../src/genome/layout';
import { Integers } from '../arrays';
import { allocate, isTaken } from '../host';
import { FETCHED_TOGETHER } from '../table';
import { graph, nodeAt, sweepNodes } from './graph';

/**
 * A mark counts as so many references, which is more than a node can have otherwise. So a number cannot come to mean another
 * genome while it is marked.
 */
const MARK = 1 << 30;

/** The marked genomes. */
let members = changetype<Integers>(0);
let capacity = 0;
let count = 0;

/** Forgets the list of an earlier graph. */
export function resetTaken(): void {
  capacity = count = 0;
}

function isMarked(genome: i32): bool {
  return nodeAt(genome).references >= MARK;
}

export function takeGenome(genome: i32): void {
  if (count === capacity) {
    const longer = allocate(max(256, 2 * count), sizeof<i32>());
    memory.copy(longer, changetype<usize>(members), count * sizeof<i32>());
    members = changetype<Integers>(longer);
    capacity = max(256, 2 * count);
  }
  members[count] = genome;
  count += i32(!isMarked(genome));
  nodeAt(genome).references |= MARK;
}

export function clearTaken(): void {
  for (let first = 0; first < count; first += FETCHED_TOGETHER) {
    const end = min(count, first + FETCHED_TOGETHER);
    for (let index = first; index < end; index++) nodeAt(members[index]).references -= MARK - 1;
    for (let index = first; index < end; index++) graph.release(members[index]);
  }
  count = 0;
  sweepNodes();
}

export function isAmong(taken: Taken, genome: i32): bool {
  return taken === Taken.Marked ? isMarked(genome) : taken === Taken.Asked && isTaken(genome);
}
