import { Form } from '../../src/genome/layout';
import { Doubles, Integers } from '../arrays';
import { allocate } from '../host';
import { Entry, Table } from '../table';

export const FORM_BITS = 7;
/** The kind of a term that calls a gene is this plus the gene's number. */
export const FIRST_CALL = 1 << FORM_BITS;
/** The height of a term that always differs by agent. That of a constant is 0, and any other is above its arguments. */
const PER_AGENT = -1;

/**
 * What a node means, once its constants are folded and the parts that cannot matter are gone. Rules that look different
 * often come to the same term, which is then worked out once. Its kind is its form, unless it is a call. Its arguments
 * are terms, 0 where unused; those of a constant hold its bits.
 */
export class Term extends Entry {
  /** By agents, and by terms that are in use. Only a term in use is worked out. */
  uses: i32;
  /** Of its instruction, within its batch. */
  offset: i32;

  get hash(): u32 {
    return hashOf(this.kind, this.args);
  }

  get form(): i32 {
    return i32(this.kind) < FIRST_CALL ? this.kind : Form.Call;
  }
}

/** @inline */
function hashOf(kind: i32, args: v128): u32 {
  const mixed = (u64(i64x2.extract_lane(args, 0)) + u64(kind) * 0x27d4eb2f165667c5) * 0x9e3779b97f4a7c15;
  return u32(((mixed ^ (mixed >> 32) ^ u64(i64x2.extract_lane(args, 1))) * 0xc2b2ae3d27d4eb4f) >> 32);
}

export let terms = changetype<Table<Term>>(0);
/** By term. NaN means that the value differs by agent (see `perAgent`): no gene gives NaN otherwise. Term 0 is always 0. */
export let values = changetype<Doubles>(0);
let valueCapacity = 0;

export function createTerms(capacity: i32): void {
  terms = Table.create<Term>(capacity);
  termAt(0).uses = 1;
  valueCapacity = 0;
  growValues();
}

/** The value of a term that, at this bar, comes to what this term gives for each agent: a NaN that holds its number. */
export function perAgent(number: i32): f64 {
  return reinterpret<f64>(reinterpret<u64>(f64.NaN) | u64(number));
}

export function perAgentTermOf(value: f64): i32 {
  return i32(reinterpret<u64>(value));
}

function growValues(): void {
  const longer = allocate(terms.capacity, sizeof<f64>());
  memory.copy(longer, changetype<usize>(values), valueCapacity * sizeof<f64>());
  values = changetype<Doubles>(longer);
  valueCapacity = terms.capacity;
}

/** See `Table.renumber`. */
export function renumberTerms(order: Integers, places: Integers): void {
  terms.renumber(order, places);
  for (let number = 1; number <= terms.count; number++) {
    const term = termAt(number);
    const lower = min(term.a, term.b);
    if (isCommutative(term.kind)) {
      term.b = max(term.a, term.b);
      term.a = lower;
    }
    values[number] = term.height === 0 ? constantIn(term.args) : perAgent(number);
  }
  terms.enterAll();
}

/** Such a term has its arguments in rising order, so that a + b and b + a are one term. */
function isCommutative(kind: i32): bool {
  return kind === Form.Product || kind === Form.Or || kind === Form.LeverageSum || kind === Form.LagSum;
}

/** Undoes what `constantTerm` does to a value. */
function constantIn(args: v128): f64 {
  return f64x2.extract_lane(i16x8.narrow_i32x4_u(v128.not(args), args), 0);
}

export function termAt(number: i32): Term {
  return terms.at(number);
}

/** NaN unless the term is a constant. */
export function constantOf(number: i32): f64 {
  return termAt(number).height === 0 ? values[number] : f64.NaN;
}

export function constantTerm(value: f64): i32 {
  // Each argument takes 16 of the bits, and is made negative.
  const quarters = i32x4.extend_low_i16x8_u(f64x2.splat(value));
  const number = internArgs(Form.Constant, v128.not(quarters), false);
  values[number] = value;
  return number;
}

/** A new term lives on only if it is retained or becomes an argument. */
export function internTerm(kind: i32, a: i32, b: i32, c: i32, d: i32, readsAgent: bool): i32 {
  return internArgs(kind, isCommutative(kind) ? i32x4(min(a, b), max(a, b), 0, 0) : i32x4(a, b, c, d), readsAgent);
}

function internArgs(kind: i32, args: v128, readsAgent: bool): i32 {
  const hash = hashOf(kind, args);
  terms.fetchRow(hash);
  const number = terms.intern(hash, kind, args);
  if (!terms.isNew) return number;
  if (number === valueCapacity) growValues();
  const term = termAt(number);
  const a = i32(termAt(term.child(0)).height);
  const b = i32(termAt(term.child(1)).height);
  const c = i32(termAt(term.child(2)).height);
  const d = i32(termAt(term.child(3)).height);
  // A choice may take, at some bars, a branch that all agents share.
  const isPerAgent = readsAgent || (kind === Form.Choice ? a : a | b | c | d) === PER_AGENT;
  term.height = i8(kind === Form.Constant ? 0 : isPerAgent ? PER_AGENT : 1 + max(max(a, b), max(c, d)));
  term.uses = 0;
  values[number] = perAgent(number);
  return number;
}
