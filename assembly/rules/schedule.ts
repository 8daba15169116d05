import { DEEPEST_GENOME, Form } from '../../src/genome/layout';
import { Integers } from '../arrays';
import { allocate } from '../host';
import { FETCHED_TOGETHER } from '../table';
import { LAST_INDICATOR } from './apply';
import { FORM_BITS, Term, termAt, terms } from './terms';

/**
 * A term to be worked out, and its arguments. Only the forms from `Choice` on have the last two. An indicator has its
 * form as the third.
 */
export class Instruction {
  target: i32;
  a: i32;
  b: i32;
  c: i32;
  d: i32;

  argument(index: i32): i32 {
    return changetype<Integers>(this)[1 + index];
  }
}

/** The indicators all take one loop, and so share the batch of this form. */
export const INDICATORS = Form.Open;

function batchFormOf(term: Term): i32 {
  return term.form <= LAST_INDICATOR ? INDICATORS : term.form;
}

function instructionBytes(form: i32): i32 {
  if (form === INDICATORS) return offsetof<Instruction>('d');
  return form < Form.Choice ? offsetof<Instruction>('c') : offsetof<Instruction>();
}

/** The instruction after one of this form. */
export function after(instruction: Instruction, form: i32): Instruction {
  return changetype<Instruction>(changetype<usize>(instruction) + instructionBytes(form));
}

/** The instructions of one form at one height, in any order. Its number is height << FORM_BITS | form. */
export class Batch {
  start: usize;
  /** In bytes. */
  length: i32;
  room: i32;
}

const BATCH_COUNT = (DEEPEST_GENOME + 1) << FORM_BITS;
const FIRST_INSTRUCTIONS = 16;

/**
 * The terms that must be worked out every bar. Running batches in order meets each argument before its use, and each
 * batch is a tight loop with no dispatch.
 */
export class Schedule {
  /** A bit for each batch that is not empty. */
  occupied: StaticArray<u64>;
  /** The words of `occupied` that have ever had one. */
  occupiedWords: i32;
  private batches: usize;

  static create(): Schedule {
    const schedule = changetype<Schedule>(allocate(1, offsetof<Schedule>()));
    schedule.occupied = changetype<StaticArray<u64>>(allocate(BATCH_COUNT >> 6, sizeof<u64>()));
    schedule.batches = allocate(BATCH_COUNT, offsetof<Batch>());
    return schedule;
  }

  batchAt(number: i32): Batch {
    return changetype<Batch>(this.batches + number * offsetof<Batch>());
  }

  /** Sees to it that these terms get their values every bar (`change` 1), or undoes that (−1). */
  use(numbers: Integers, count: i32, change: i32): void {
    const queue = terms.queue;
    let queued = 0;
    terms.fetchAll(numbers, 0, count);
    for (let index = 0; index < count; index++) queued = addUses(queue, queued, numbers[index], change);
    for (let done = 0; done < queued; ) {
      const end = min(queued, done + FETCHED_TOGETHER);
      terms.fetchArguments(queue, done, end);
      for (; done < end; done++) queued = addUsesOfArguments(queue, queued, termAt(queue[done]), change);
    }
    for (let done = 0; done < queued; done++) {
      const term = termAt(queue[done]);
      if (term.height <= 0) continue;
      if (change > 0) this.add(term, queue[done]);
      else this.remove(term);
    }
  }

  /** For when the terms have been numbered anew, with those in use first. */
  rebuild(used: i32): void {
    for (let number = 0; number < this.occupiedWords << 6; number++) this.batchAt(number).length = 0;
    for (let number = 1; number <= used; number++) if (termAt(number).height > 0) this.add(termAt(number), number);
  }

  private add(term: Term, number: i32): void {
    const form = batchFormOf(term);
    const batchNumber = (i32(term.height) << FORM_BITS) | form;
    const batch = this.batchAt(batchNumber);
    const bytes = instructionBytes(form);
    if (batch.length === batch.room) enlarge(batch, bytes);
    const instruction = changetype<Instruction>(batch.start + batch.length);
    instruction.target = number;
    // What a short instruction has no room for lands on the next place, or on the padding.
    v128.store(changetype<usize>(instruction), term.args, offsetof<Instruction>('a'));
    if (form === INDICATORS) instruction.c = term.kind;
    term.offset = batch.length;
    batch.length += bytes;
    this.occupied[batchNumber >> 6] |= u64(1) << batchNumber;
    this.occupiedWords = max(this.occupiedWords, 1 + (batchNumber >> 6));
  }

  /** Fills the gap with the batch's last instruction. */
  private remove(term: Term): void {
    const form = batchFormOf(term);
    const batchNumber = (i32(term.height) << FORM_BITS) | form;
    const batch = this.batchAt(batchNumber);
    batch.length -= instructionBytes(form);
    const gap = changetype<Instruction>(batch.start + term.offset);
    const last = changetype<Instruction>(batch.start + batch.length);
    termAt(last.target).offset = term.offset;
    gap.target = last.target;
    gap.a = last.a;
    gap.b = last.b;
    if (form === INDICATORS || form >= Form.Choice) gap.c = last.c;
    if (form >= Form.Choice) gap.d = last.d;
    this.occupied[batchNumber >> 6] ^= u64(batch.length === 0) << batchNumber;
  }
}

/** Queues the term if that is its first use or was its last, and returns the queue's length. @inline */
function addUses(queue: Integers, queued: i32, number: i32, change: i32): i32 {
  const term = termAt(number);
  term.uses += change;
  queue[queued] = number;
  return queued + i32(term.uses === max(0, change));
}

/** @inline */
function addUsesOfArguments(queue: Integers, queued: i32, term: Term, change: i32): i32 {
  let length = addUses(queue, queued, term.child(0), change);
  length = addUses(queue, length, term.child(1), change);
  length = addUses(queue, length, term.child(2), change);
  return addUses(queue, length, term.child(3), change);
}

/** Moves a batch to twice the room. What is left behind never exceeds what it then has. */
function enlarge(batch: Batch, bytes: i32): void {
  const instructions = max(FIRST_INSTRUCTIONS, (2 * batch.length) / bytes);
  const start = allocate(instructions, bytes);
  memory.copy(start, batch.start, batch.length);
  batch.start = start;
  batch.room = instructions * bytes;
}
