import { type ArrayStore, grown } from '../../core/array-store.js';
import { BATCH_END, BATCH_LIMIT, BATCH_START, BATCH_WORDS, FORM_BITS, INSTRUCTION_WORDS } from '../layout.js';

import { DEEPEST_GENOME } from '../settings.js';

const BATCH_COUNT = (DEEPEST_GENOME + 1) << FORM_BITS;
const FIRST_BATCH_ROOM = 16 * INSTRUCTION_WORDS;

/**
 * The nodes that must be worked out every bar, as instructions in batches. A batch holds the nodes of one form at one
 * height, where a node is higher than every scheduled node that it reads. Running batches in order therefore meets each
 * argument before its use, and each batch is a tight loop with no dispatch. Order within a batch does not matter.
 */
export class Schedule {
  code: Int32Array;
  readonly batches: Int32Array;
  /** One more than the highest batch ever used. */
  batchLimit = 0;
  private codeUsed = 0;

  constructor(
    private readonly store: ArrayStore,
    expectedNodes: number,
  ) {
    this.code = store.allocate(Int32Array, 2 * INSTRUCTION_WORDS * expectedNodes);
    this.batches = store.allocate(Int32Array, BATCH_COUNT * BATCH_WORDS);
  }

  clear(): void {
    this.batches.fill(0);
    this.codeUsed = 0;
  }

  /** Returns the instruction's offset within its batch. */
  add(batch: number, node: number, a: number, b: number, c: number, d: number): number {
    const { batches } = this;
    const at = batch * BATCH_WORDS;
    if (batches[at + BATCH_END] === batches[at + BATCH_LIMIT]) this.enlarge(batch);
    const { code } = this;
    const end = batches[at + BATCH_END];
    code[end] = node;
    code[end + 1] = a;
    code[end + 2] = b;
    code[end + 3] = c;
    code[end + 4] = d;
    batches[at + BATCH_END] = end + INSTRUCTION_WORDS;
    return end - batches[at + BATCH_START];
  }

  /** Fills the gap with the batch's last instruction, and returns the node whose offset that changed. */
  remove(batch: number, offset: number): number {
    const { batches, code } = this;
    const at = batch * BATCH_WORDS;
    const gap = batches[at + BATCH_START] + offset;
    const last = batches[at + BATCH_END] - INSTRUCTION_WORDS;
    for (let word = 0; word < INSTRUCTION_WORDS; word++) code[gap + word] = code[last + word];
    batches[at + BATCH_END] = last;
    return code[gap];
  }

  /** Moves the batch to twice the room at the end of the code. What is left behind never exceeds what is in use. */
  private enlarge(batch: number): void {
    const { batches } = this;
    const at = batch * BATCH_WORDS;
    const length = batches[at + BATCH_END] - batches[at + BATCH_START];
    const room = Math.max(FIRST_BATCH_ROOM, 2 * length);
    if (this.codeUsed + room > this.code.length) this.code = grown(this.code, 2 * (this.codeUsed + room), this.store);
    this.code.copyWithin(this.codeUsed, batches[at + BATCH_START], batches[at + BATCH_END]);
    batches[at + BATCH_START] = this.codeUsed;
    batches[at + BATCH_END] = this.codeUsed + length;
    batches[at + BATCH_LIMIT] = this.codeUsed + room;
    this.codeUsed += room;
    this.batchLimit = Math.max(this.batchLimit, batch + 1);
  }
}
