import { clamp } from '../../src/core/portable-math';
import { calculate } from '../../src/genome/genes/formulas';
import { rateOfChange, scaled } from '../../src/genome/genes/readings';
import { Form } from '../../src/genome/layout';
import { fetchAgent } from '../agents';
import { clampPair, Doubles, gatherPair, Integers, integersFrom, pick, setPair } from '../arrays';
import { fetch } from '../fetch';
import { listSome, maskOf } from '../lists';
import { whole } from '../stand-ins/portable';
import { apply, inputs, readInputs, rememberedIndicator } from './apply';
import { Program } from './program';
import { after, Batch, INDICATORS, Instruction } from './schedule';
import { FORM_BITS, perAgent, perAgentTermOf, Term } from './terms';

/** Those of the program that this thread is running. */
let terms: usize = 0;
let values = changetype<Doubles>(0);

function bind(program: Program): void {
  terms = program.terms;
  values = program.values;
  readInputs(program.sheet, program.pass);
}

function termAt(number: i32): Term {
  return changetype<Term>(terms + number * offsetof<Term>());
}

function differsByAgent(value: f64): bool {
  return Number.isNaN(value);
}

/** Arithmetic passes on an argument's NaN, or any other, so the term's own is put in its place. @inline */
function write(shared: Doubles, at: Instruction, value: f64): void {
  if (differsByAgent(value)) shared[at.target] = perAgent(at.target);
  else shared[at.target] = value;
}

/** Given a constant form, only that form's formula is left of this. @inline */
function runArithmetic(form: i32, at: Instruction, shared: Doubles): Instruction {
  const isLong = form >= Form.Choice;
  write(shared, at, calculate(form, shared[at.a], shared[at.b], isLong ? shared[at.c] : 0, isLong ? shared[at.d] : 0));
  return after(at, form);
}

/** The commonest forms each have a loop of their own. */
function runBatch(form: i32, batch: Batch): void {
  const shared = values;
  const end = changetype<Instruction>(batch.start + batch.length);
  let at = changetype<Instruction>(batch.start);
  if (form === Form.Choice) runChoices(at, end, shared);
  else if (form === INDICATORS) runIndicators(at, end, shared);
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

/** A branch that differs by agent is copied like any other, so that no agent has to make this choice again. */
function runChoices(start: Instruction, end: Instruction, shared: Doubles): void {
  const bits = changetype<StaticArray<u64>>(shared);
  for (let at = start; at !== end; at = after(at, Form.Choice)) {
    const exponent = i32(bits[at.a] >> 61);
    if (exponent & 2) shared[at.target] = perAgent(at.target);
    else bits[at.target] = bits[at.argument(2 - (exponent & 1))];
  }
}

/** The argument that a condition picks: 2 for 0, and 1 for 1. */
function branchFor(condition: f64): i32 {
  return 2 - (i32(reinterpret<u64>(condition) >> 61) & 1);
}

function runIndicators(start: Instruction, end: Instruction, shared: Doubles): void {
  for (let at = start; at !== end; at = after(at, INDICATORS)) {
    const lag = shared[at.a];
    const market = shared[at.b];
    shared[at.target] = differsByAgent(lag + market)
      ? perAgent(at.target)
      : rememberedIndicator(at.c, whole(lag), whole(market));
  }
}

function runScales(start: Instruction, end: Instruction, shared: Doubles): void {
  const market = inputs.real;
  for (let at = start; at !== end; at = after(at, Form.Scale)) write(shared, at, scaled(market, shared[at.a]));
}

function runRatesOfChange(start: Instruction, end: Instruction, shared: Doubles): void {
  const market = inputs.real;
  for (let at = start; at !== end; at = after(at, Form.RateOfChange)) {
    const lag = shared[at.a];
    const bars = shared[at.b];
    shared[at.target] = differsByAgent(lag + bars)
      ? perAgent(at.target)
      : rateOfChange(market, whole(lag), whole(bars));
  }
}

function runOthers(form: i32, start: Instruction, end: Instruction, shared: Doubles): void {
  for (let at = start; at !== end; at = after(at, form)) {
    const a = shared[at.a];
    const b = shared[at.b];
    const c = form < Form.Choice ? 0 : shared[at.c];
    const d = form < Form.Choice ? 0 : shared[at.d];
    const kind = form === Form.Call ? i32(termAt(at.target).kind) : form;
    shared[at.target] = differsByAgent(a + b + c + d) ? perAgent(at.target) : apply(kind, a, b, c, d);
  }
}

/** Works out, for this pass, every value that all agents share. In one thread, before any `adviseAgents`. */
export function runSchedule(program: Program): void {
  bind(program);
  const schedule = program.schedule;
  for (let word = 0; word < schedule.occupiedWords; word++) {
    for (let bits = schedule.occupied[word]; bits !== 0; bits &= bits - 1) {
      const batch = schedule.batchAt((word << 6) + i32(ctz(bits)));
      fetch(batch.start);
      fetch(batch.start + min(64, batch.length));
    }
  }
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
  return differsByAgent(shared) ? walk(termAt(perAgentTermOf(shared))) : shared;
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

/** Writes the desired position, within ±1, and the limit of each agent from `from` up to `to`. */
export function adviseAgents(program: Program, positions: Doubles, limits: Doubles, from: i32, to: i32): void {
  bind(program);
  for (let first = from; first < to; first += GROUP) {
    const pending = integersFrom(program.pending, first);
    const count = adviseAlike(program, positions, limits, pending, first, min(to, first + GROUP));
    for (let index = 0; index < count; index++) fetchWalk(program, pending[index]);
    for (let index = 0; index < count; index++) {
      const slot = pending[index];
      inputs.agent.slot = slot;
      // Adding 0 turns −0 into 0.
      positions[slot] = clamp(valueOfTerm(program.positions[slot]), -1, 1) + 0;
      limits[slot] = valueOfTerm(program.limits[slot]);
    }
  }
}

/** Gives agents their shared values, four at a time. Lists those that need more or are left over, and returns their number. */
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
  let slot = from;
  for (; slot + 4 <= to; slot += 4) {
    const early = advisePair(shared, positionTerms, limitTerms, positions, limits, slot);
    const late = advisePair(shared, positionTerms, limitTerms, positions, limits, slot + 2);
    count = listSome(pending, count, slot, maskOf(early, late));
  }
  for (; slot < to; slot++) pending[count++] = slot;
  return count;
}

const POSITION_BOUNDS = memory.data<f64>([-1, -1, 1, 1]);

/** Returns a mask of the agents that need more. @inline */
function advisePair(
  shared: Doubles,
  positionTerms: Integers,
  limitTerms: Integers,
  positions: Doubles,
  limits: Doubles,
  slot: i32,
): v128 {
  const position = gatherPair(shared, positionTerms, slot);
  const limit = gatherPair(shared, limitTerms, slot);
  const bounded = clampPair(position, v128.load(POSITION_BOUNDS), v128.load(POSITION_BOUNDS, 16));
  setPair(positions, slot, f64x2.add(bounded, f64x2.splat(0)));
  setPair(limits, slot, limit);
  const sum = f64x2.add(position, limit);
  return f64x2.ne(sum, sum);
}

/** So that the walks of a group do not each wait for memory. @inline */
function fetchWalk(program: Program, slot: i32): void {
  fetchAgent(slot);
  fetch(changetype<usize>(termAt(walkedFor(program.positions[slot]))));
  fetch(changetype<usize>(termAt(walkedFor(program.limits[slot]))));
}

/** 0 for a term with a shared value. */
function walkedFor(number: i32): i32 {
  return pick(differsByAgent(values[number]), perAgentTermOf(values[number]), 0);
}
