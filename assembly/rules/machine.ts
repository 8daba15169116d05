import { clamp } from '../../src/core/portable-math';
import { calculate } from '../../src/genome/genes/formulas';
import { rateOfChange, scaled } from '../../src/genome/genes/readings';
import { Form } from '../../src/genome/layout';
import { clampPair, Doubles, gatherPair, Integers, integersFrom, setPair } from '../arrays';
import { whole } from '../stand-ins/portable';
import { apply, inputs, LAST_INDICATOR, rememberedIndicator } from './apply';
import { Program } from './program';
import { Batch, Instruction, instructionBytes } from './schedule';
import { FORM_BITS, Term } from './terms';

/** Those of the program that this thread is running. */
let terms: usize = 0;
let values = changetype<Doubles>(0);

function bind(program: Program): void {
  terms = program.terms;
  values = program.values;
  if (inputs.pass !== program.pass) inputs.read(program.sheet, program.pass);
}

function termAt(number: i32): Term {
  return changetype<Term>(terms + number * offsetof<Term>());
}

function differsByAgent(value: f64): bool {
  return Number.isNaN(value);
}

/** The instruction after one of this form. */
function after(instruction: Instruction, form: i32): Instruction {
  return changetype<Instruction>(changetype<usize>(instruction) + instructionBytes(form));
}

/** Given a constant form, only that form's formula is left of this. @inline */
function runArithmetic(form: i32, at: Instruction, shared: Doubles): Instruction {
  const isLong = form >= Form.Choice;
  shared[at.target] = calculate(form, shared[at.a], shared[at.b], isLong ? shared[at.c] : 0, isLong ? shared[at.d] : 0);
  return after(at, form);
}

/** The commonest forms each have a loop of their own. */
function runBatch(form: i32, batch: Batch): void {
  const shared = values;
  const end = changetype<Instruction>(batch.start + batch.length);
  let at = changetype<Instruction>(batch.start);
  if (form === Form.Choice) runChoices(at, end, shared);
  else if (form <= LAST_INDICATOR) runIndicators(form, at, end, shared);
  else if (form === Form.Product) while (at !== end) at = runArithmetic(Form.Product, at, shared);
  else if (form === Form.LeverageSum) while (at !== end) at = runArithmetic(Form.LeverageSum, at, shared);
  else if (form === Form.LagSum) while (at !== end) at = runArithmetic(Form.LagSum, at, shared);
  else if (form === Form.Limit) while (at !== end) at = runArithmetic(Form.Limit, at, shared);
  else if (form === Form.Greater) while (at !== end) at = runArithmetic(Form.Greater, at, shared);
  else if (form === Form.Or) while (at !== end) at = runArithmetic(Form.Or, at, shared);
  else if (form === Form.Change) while (at !== end) at = runArithmetic(Form.Change, at, shared);
  else if (form === Form.Size) while (at !== end) at = runArithmetic(Form.Size, at, shared);
  else if (form === Form.Scale) runScales(at, end, shared);
  else if (form === Form.RateOfChange) runRatesOfChange(at, end, shared);
  else runOthers(form, at, end, shared);
}

/** With a condition that differs by agent, the term copies the condition's NaN. */
function runChoices(start: Instruction, end: Instruction, shared: Doubles): void {
  for (let at = start; at !== end; at = after(at, Form.Choice))
    shared[at.target] = shared[at.argument(branchFor(shared[at.a]))];
}

/** The argument that a condition picks: 2 for 0, 1 for 1, and 0 for NaN. Their exponents tell them apart. */
function branchFor(condition: f64): i32 {
  const exponent = i32(reinterpret<u64>(condition) >> 61);
  return 2 - (exponent & 1) - ((exponent >> 1) & 1);
}

function runIndicators(form: i32, start: Instruction, end: Instruction, shared: Doubles): void {
  for (let at = start; at !== end; at = after(at, LAST_INDICATOR)) {
    const lag = shared[at.a];
    const market = shared[at.b];
    shared[at.target] = differsByAgent(lag + market) ? f64.NaN : rememberedIndicator(form, lag, market);
  }
}

function runScales(start: Instruction, end: Instruction, shared: Doubles): void {
  const market = inputs.real;
  for (let at = start; at !== end; at = after(at, Form.Scale)) shared[at.target] = scaled(market, shared[at.a]);
}

function runRatesOfChange(start: Instruction, end: Instruction, shared: Doubles): void {
  const market = inputs.real;
  for (let at = start; at !== end; at = after(at, Form.RateOfChange)) {
    const lag = shared[at.a];
    const bars = shared[at.b];
    shared[at.target] = differsByAgent(lag + bars) ? f64.NaN : rateOfChange(market, whole(lag), whole(bars));
  }
}

function runOthers(form: i32, start: Instruction, end: Instruction, shared: Doubles): void {
  for (let at = start; at !== end; at = after(at, form)) {
    const a = shared[at.a];
    const b = shared[at.b];
    const c = form < Form.Choice ? 0 : shared[at.c];
    const d = form < Form.Choice ? 0 : shared[at.d];
    const kind = form === Form.Call ? i32(termAt(at.target).kind) : form;
    shared[at.target] = differsByAgent(a + b + c + d) ? f64.NaN : apply(kind, a, b, c, d);
  }
}

/** Works out, for this pass, every value that all agents share. In one thread, before any `adviseAgents`. */
export function runSchedule(program: Program): void {
  bind(program);
  const schedule = program.schedule;
  for (let word = 0; word < schedule.occupiedWords; word++) {
    for (let bits = schedule.occupied[word]; bits !== 0; bits &= bits - 1) {
      const number = (word << 6) + i32(ctz(bits));
      runBatch(number & ((1 << FORM_BITS) - 1), schedule.batchAt(number));
    }
  }
}

/** For the agent in `inputs`. */
function valueOfTerm(number: i32): f64 {
  const shared = values[number];
  return differsByAgent(shared) ? walk(termAt(number)) : shared;
}

/** Works out a term that differs by agent, going down only as far as the shared values. */
function walk(term: Term): f64 {
  const kind = i32(term.kind);
  if (kind === Form.AgentPosition) return inputs.agent.position();
  const a = valueOfTerm(term.a);
  if (kind === Form.Choice) return valueOfTerm(term.argument(branchFor(a)));
  if ((kind === Form.Product && a === 0) || (kind === Form.Or && a === 1)) return a;
  return apply(kind, a, valueOfTerm(term.b), valueOfTerm(term.c), valueOfTerm(term.d));
}

/** The agents that need more than the shared values are listed for so many at a time. */
const GROUP = 512;

/** Writes the desired position, within ±1, and the limit of each agent from `from`, which must be even, up to `to`. */
export function adviseAgents(program: Program, positions: Doubles, limits: Doubles, from: i32, to: i32): void {
  bind(program);
  for (let first = from; first < to; first += GROUP) {
    const pending = integersFrom(program.pending, first);
    const count = adviseAlike(program, positions, limits, pending, first, min(to, first + GROUP));
    for (let index = 0; index < count; index++) fetchTerms(program, pending[index]);
    for (let index = 0; index < count; index++) {
      const slot = pending[index];
      inputs.agent.slot = slot;
      // Adding 0 turns −0 into 0.
      positions[slot] = clamp(valueOfTerm(program.positions[slot]), -1, 1) + 0;
      limits[slot] = valueOfTerm(program.limits[slot]);
    }
  }
}

/** Gives agents their shared values, two at a time. Lists those that need more, and returns their number. */
function adviseAlike(
  program: Program,
  positions: Doubles,
  limits: Doubles,
  pending: Integers,
  from: i32,
  to: i32,
): i32 {
  const shared = values;
  const positionTerms = program.positions;
  const limitTerms = program.limits;
  let count = 0;
  for (let slot = from; slot < to; slot += 2) {
    const position = gatherPair(shared, positionTerms, slot);
    const limit = gatherPair(shared, limitTerms, slot);
    setPair(positions, slot, f64x2.add(clampPair(position, f64x2.splat(-1), f64x2.splat(1)), f64x2.splat(0)));
    setPair(limits, slot, limit);
    const sum = f64x2.add(position, limit);
    const isPending = i64x2.bitmask(f64x2.ne(sum, sum));
    if (isPending === 0) continue;
    pending[count] = slot;
    count += isPending & 1;
    pending[count] = slot + 1;
    count += isPending >> 1;
  }
  return count;
}

/** Has the processor fetch the top of an agent's terms, so that the walks of a group do not each wait for memory. */
function fetchTerms(program: Program, slot: i32): void {
  const position = termAt(program.positions[slot]);
  const limit = termAt(program.limits[slot]);
  // What is read must be written somewhere, or the compiler would leave it out.
  inputs.agent.slot =
    termAt(position.child(0)).a ^ termAt(position.child(1)).a ^ termAt(position.child(2)).a ^ termAt(limit.child(0)).a;
}
