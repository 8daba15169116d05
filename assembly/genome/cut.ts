import { DEEPEST_GENOME } from '../../src/genome/layout';
import { Integers } from '../arrays';
import { allocate } from '../host';
import { internArgs, nodeAt, retainNode, sizeOf } from './graph';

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
    for (let left = place; left > 0; ) {
      const node = nodeAt(this.subtree);
      left--;
      let turn = 0;
      while (left >= sizeOf(node.argument(turn))) left -= sizeOf(node.argument(turn++));
      this.descend(turn);
    }
  }

  /** Moves to the node with this place among those of one type. */
  moveToType(genome: i32, type: i32, place: i32): void {
    this.begin(genome);
    for (let left = place; ; ) {
      const node = nodeAt(this.subtree);
      left -= i32(node.type === type);
      if (left < 0) return;
      let turn = 0;
      while (left >= nodeAt(node.argument(turn)).countOfType(type))
        left -= nodeAt(node.argument(turn++)).countOfType(type);
      this.descend(turn);
    }
  }

  /** The nodes of the genome outside the cut. */
  sizeOutside(): i32 {
    return sizeOf(this.genome) - sizeOf(this.subtree);
  }

  /** The genome with `replacement` at the cut, retained. */
  graft(replacement: i32): i32 {
    let grafted = replacement;
    for (let level = this.level - 1; level >= 0; level--) {
      const ancestor = nodeAt(this.ancestors[level]);
      const isTurn = i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(this.turns[level]));
      grafted = internArgs(ancestor.kind, v128.bitselect(i32x4.splat(grafted), ancestor.args, isTurn));
    }
    return retainNode(grafted);
  }

  private begin(genome: i32): void {
    this.genome = genome;
    this.subtree = genome;
    this.level = 0;
  }

  private descend(turn: i32): void {
    this.ancestors[this.level] = this.subtree;
    this.turns[this.level++] = turn;
    this.subtree = nodeAt(this.subtree).argument(turn);
  }
}
