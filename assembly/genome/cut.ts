import { DEEPEST_GENOME, TYPE_COUNT } from '../../src/genome/layout';
import { Integers, pick } from '../arrays';
import { fetch } from '../fetch';
import { allocate } from '../host';
import { internHashed, nodeAt, retainNode, sizeOf } from './graph';
import { shareOf } from './node-hash';

/** A place in a genome, with the path that leads to it. One object is moved from place to place. */
export class Cut {
  /** The subtree at the cut. */
  subtree: i32;
  /** How many nodes lie above it. */
  level: i32;
  private genome: i32;
  private ancestors: Integers;
  private turns: Integers;

  static create(): Cut {
    const cut = changetype<Cut>(allocate(1, offsetof<Cut>()));
    cut.ancestors = changetype<Integers>(allocate(DEEPEST_GENOME, sizeof<i32>()));
    cut.turns = changetype<Integers>(allocate(DEEPEST_GENOME, sizeof<i32>()));
    return cut;
  }

  /** Moves to the node with this place in prefix order, from 0. */
  moveTo(genome: i32, place: i32): void {
    this.begin(genome);
    for (let left = place; left > 0; ) left = this.descend(TYPE_COUNT, left - 1);
  }

  /** Moves to the node with this place among those of one type. */
  moveToType(genome: i32, type: i32, place: i32): void {
    this.begin(genome);
    for (let left = place; ; left = this.descend(type, left)) {
      left -= i32(nodeAt(this.subtree).type === type);
      if (left < 0) return;
    }
  }

  /** The nodes of the genome outside the cut. */
  sizeOutside(): i32 {
    return sizeOf(this.genome) - sizeOf(this.subtree);
  }

  /** Writes, for each ancestor from the root down, the hash that it would have with `replacement` at the cut. */
  foresee(replacement: i32, hashes: Integers): void {
    let oldHash = nodeAt(this.subtree).hash;
    let newHash = nodeAt(replacement).hash;
    for (let level = this.level - 1; level >= 0; level--) {
      const change = shareOf(this.turns[level], newHash) - shareOf(this.turns[level], oldHash);
      oldHash = nodeAt(this.ancestors[level]).hash;
      newHash = oldHash + change;
      hashes[level] = newHash;
    }
  }

  /** The genome with `replacement` at the cut, retained. `hashes` are from `foresee`. */
  graft(replacement: i32, hashes: Integers): i32 {
    let grafted = replacement;
    for (let level = this.level - 1; level >= 0; level--) {
      const ancestor = nodeAt(this.ancestors[level]);
      const isTurn = i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(this.turns[level]));
      const args = v128.bitselect(i32x4.splat(grafted), ancestor.args, isTurn);
      grafted = internHashed(hashes[level], ancestor.kind, args);
    }
    return retainNode(grafted);
  }

  private begin(genome: i32): void {
    this.genome = genome;
    this.subtree = genome;
    this.level = 0;
  }

  /**
   * Goes down to the argument that holds this place among the nodes that `Node.countOfType` counts, and returns the place
   * within it. It reads all four and takes no jump, so that they are fetched together. @inline
   */
  private descend(type: i32, place: i32): i32 {
    const node = nodeAt(this.subtree);
    const inFirst = nodeAt(node.a).countOfType(type);
    const inTwo = inFirst + nodeAt(node.b).countOfType(type);
    const inThree = inTwo + nodeAt(node.c).countOfType(type);
    fetch(changetype<usize>(nodeAt(node.d)));
    const turn = i32(place >= inFirst) + i32(place >= inTwo) + i32(place >= inThree);
    this.ancestors[this.level] = this.subtree;
    this.turns[this.level++] = turn;
    this.subtree = node.argument(turn);
    return place - pick(place >= inThree, inThree, pick(place >= inTwo, inTwo, pick(place >= inFirst, inFirst, 0)));
  }
}
