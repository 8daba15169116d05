import { Form, GROUP_LANES, MOST_GROUP_THREADS, SHEET_LENGTH } from '../../src/genome/layout';
import { Bytes, clampPair, Doubles, doublesFrom, pairAt, setPair } from '../arrays';
import { allocate } from '../host';
import { bytesOfPositions } from '../sheets';
import { GeneInputs } from '../stand-ins/gene-inputs';
import { applyOn } from './apply';
import { calculatePair, readPair } from './pair-formulas';
import { PeerGroup } from './peer-group';
import { beginPass, Program } from './program';
import { after, Batch, INDICATORS, Instruction } from './schedule';
import { FIRST_CALL, FORM_BITS, Term, terms } from './terms';

// Runs a program on a portfolio's securities, `GROUP_LANES` at a time. It does what machine.ts does for one, with a lane
// for each security in every value, and works out no limits, which no vote reads.

/** What each thread needs for itself. */
class Room {
  lanes: StaticArray<GeneInputs>;
  peers: PeerGroup;
  /** By term and lane. */
  values: Doubles;
  termCapacity: i32;
  /** The pass whose constants the values hold. */
  pass: f64;
}

/** A pass over securities. */
class Group {
  /** While a user's gene is called: the place of its security. TypeScript reads it. */
  current: i32;
  program: Program;
  /** By agent: its position in the last security. */
  desired: Doubles;
  /** By security: the first agent's position, unrounded. */
  firstPositions: Doubles;
  count: i32;
  termCount: i32;
  sheets: Doubles;
  /** By security: where its positions go. */
  outputs: StaticArray<Bytes>;
  rooms: StaticArray<Room>;
}

/** Of the task that this thread is doing. */
let group = changetype<Group>(0);
let lanes = changetype<StaticArray<GeneInputs>>(0);
/** The lanes beyond so many repeat the last security, so that every lane holds values that are safe to read by. */
let laneCount = 0;
let values = changetype<Doubles>(0);

export function createGroup(program: Program, desired: Doubles): Group {
  const made = changetype<Group>(allocate(1, offsetof<Group>()));
  made.program = program;
  made.desired = desired;
  made.rooms = changetype<StaticArray<Room>>(allocate(MOST_GROUP_THREADS, sizeof<usize>()));
  return made;
}

/** `first` is the calling thread's room, unless this is to be that. */
function createRoom(first: Room): Room {
  const room = changetype<Room>(allocate(1, offsetof<Room>()));
  room.peers = PeerGroup.create(changetype<usize>(first) ? first.peers : changetype<PeerGroup>(0));
  room.lanes = changetype<StaticArray<GeneInputs>>(allocate(GROUP_LANES, sizeof<usize>()));
  for (let lane = 0; lane < GROUP_LANES; lane++) {
    room.lanes[lane] = GeneInputs.create();
    room.lanes[lane].peers.group = room.peers;
  }
  return room;
}

/** Comes after the securities' sheets are written, and before any thread evaluates. */
export function beginGroup(
  pass: Group,
  sheets: Doubles,
  outputs: StaticArray<Bytes>,
  firstPositions: Doubles,
  count: i32,
  threads: i32,
): void {
  beginPass(pass.program);
  pass.sheets = sheets;
  pass.outputs = outputs;
  pass.firstPositions = firstPositions;
  pass.count = count;
  pass.termCount = terms.firstUnused;
  for (let thread = 0; thread < threads; thread++) {
    if (!changetype<usize>(pass.rooms[thread])) pass.rooms[thread] = createRoom(pass.rooms[0]);
    const room = pass.rooms[thread];
    room.peers.begin(sheets, count, pass.program.pass);
    if (room.termCapacity >= pass.termCount) continue;
    room.termCapacity = 2 * pass.termCount;
    room.values = changetype<Doubles>(allocate(room.termCapacity * GROUP_LANES, sizeof<f64>()));
  }
}

/** Writes every agent's position in the securities from `task` × `GROUP_LANES` on. Doing it twice does no harm. */
export function adviseSecurities(pass: Group, task: i32, thread: i32): void {
  const program = pass.program;
  const room = pass.rooms[thread];
  const first = task * GROUP_LANES;
  group = pass;
  lanes = room.lanes;
  laneCount = min(GROUP_LANES, pass.count - first);
  values = room.values;
  if (room.pass !== program.pass) spreadConstants(program.values, pass.termCount);
  room.pass = program.pass;
  for (let lane = 0; lane < GROUP_LANES; lane++) {
    const place = first + min(lane, laneCount - 1);
    lanes[lane].read(doublesFrom(pass.sheets, place * SHEET_LENGTH), program.pass);
    lanes[lane].peers.place = place;
  }
  const schedule = program.schedule;
  for (let word = 0; word < schedule.occupiedWords; word++) {
    for (let bits = schedule.occupied[word]; bits !== 0; bits &= bits - 1) {
      const number = (word << 6) + i32(ctz(bits));
      runBatch(number & ((1 << FORM_BITS) - 1), schedule.batchAt(number));
    }
  }
  writePositions(first);
}

/** Also the NaN of each term that differs by agent. */
function spreadConstants(shared: Doubles, count: i32): void {
  for (let term = 0; term < count; term++)
    for (let lane = 0; lane < GROUP_LANES; lane += 2) setPair(lanesOf(term), lane, f64x2.splat(shared[term]));
}

function lanesOf(term: i32): Doubles {
  return doublesFrom(values, term * GROUP_LANES);
}

function termAt(number: i32): Term {
  return changetype<Term>(group.program.terms + number * offsetof<Term>());
}

/** The commonest forms each have a loop of their own. */
function runBatch(form: i32, batch: Batch): void {
  const start = changetype<Instruction>(batch.start);
  const end = changetype<Instruction>(batch.start + batch.length);
  if (form === Form.Product) runPairs(Form.Product, start, end);
  else if (form === Form.Greater) runPairs(Form.Greater, start, end);
  else if (form === Form.Side) runPairs(Form.Side, start, end);
  else if (form === Form.Sharpened) runPairs(Form.Sharpened, start, end);
  else if (form === Form.Not) runPairs(Form.Not, start, end);
  else if (form === Form.Or) runPairs(Form.Or, start, end);
  else if (form === Form.Size) runPairs(Form.Size, start, end);
  else if (form === Form.Change) runPairs(Form.Change, start, end);
  else if (form === Form.Choice) runPairs(Form.Choice, start, end);
  else if (form === Form.Scale) runReadings(Form.Scale, start, end);
  else if (form === Form.RateOfChange) runReadings(Form.RateOfChange, start, end);
  else if (form === Form.Move) runReadings(Form.Move, start, end);
  else if (form === Form.Lead) runReadings(Form.Lead, start, end);
  else if (form === Form.Trend) runReadings(Form.Trend, start, end);
  else runLanes(form, start, end);
}

/** Given a constant form, only that form's formula is left of this. @inline */
function runPairs(form: i32, start: Instruction, end: Instruction): void {
  for (let at = start; at !== end; at = after(at, form)) {
    const target = lanesOf(at.target);
    const a = lanesOf(at.a);
    const b = lanesOf(at.b);
    const c = form < Form.Choice ? b : lanesOf(at.c);
    for (let lane = 0; lane < GROUP_LANES; lane += 2)
      setPair(target, lane, calculatePair(form, pairAt(a, lane), pairAt(b, lane), pairAt(c, lane)));
  }
}

/** @inline */
function runReadings(form: i32, start: Instruction, end: Instruction): void {
  for (let lane = 0; lane < GROUP_LANES; lane += 2) {
    const one = lanes[lane];
    const other = lanes[lane + 1];
    for (let at = start; at !== end; at = after(at, form))
      setPair(
        lanesOf(at.target),
        lane,
        readPair(form, one, other, pairAt(lanesOf(at.a), lane), pairAt(lanesOf(at.b), lane)),
      );
  }
}

function runLanes(form: i32, start: Instruction, end: Instruction): void {
  for (let at = start; at !== end; at = after(at, form)) {
    const kind = form === Form.Call || form === INDICATORS ? i32(termAt(at.target).kind) : form;
    for (let lane = 0; lane < laneCount; lane++) {
      const a = lanesOf(at.a)[lane];
      const b = lanesOf(at.b)[lane];
      const c = form < Form.Choice ? 0 : lanesOf(at.c)[lane];
      const d = form < Form.Choice ? 0 : lanesOf(at.d)[lane];
      lanesOf(at.target)[lane] = Number.isNaN(a + b + c + d) ? f64.NaN : applyIn(lanes[lane], kind, a, b, c, d);
    }
    for (let lane = laneCount; lane < GROUP_LANES; lane++) lanesOf(at.target)[lane] = lanesOf(at.target)[lane - 1];
  }
}

/** @inline */
function applyIn(inputs: GeneInputs, kind: i32, a: f64, b: f64, c: f64, d: f64): f64 {
  // Only one thread evaluates rules that hold a user's gene.
  if (kind >= FIRST_CALL) group.current = inputs.peers.place;
  return applyOn(inputs, kind, a, b, c, d);
}

/** For the agent in the lane's inputs. A term that differs by agent is worked out only as far down as the shared values. */
function valueOfTerm(number: i32, lane: i32): f64 {
  const shared = lanesOf(number)[lane];
  if (!Number.isNaN(shared)) return shared;
  const term = termAt(number);
  const kind = i32(term.kind);
  const a = valueOfTerm(term.a, lane);
  if (kind === Form.Choice) return valueOfTerm(a !== 0 ? term.b : term.c, lane);
  if ((kind === Form.Product && a === 0) || (kind === Form.Or && a === 1)) return a;
  return applyIn(lanes[lane], kind, a, valueOfTerm(term.b, lane), valueOfTerm(term.c, lane), valueOfTerm(term.d, lane));
}

function walked(number: i32, lane: i32, slot: i32): f64 {
  lanes[lane].agent.slot = slot;
  return valueOfTerm(number, lane);
}

function writePositions(first: i32): void {
  const positions = group.program.positions;
  const agents = group.program.agents;
  for (let lane = 0; lane < laneCount; lane += 2) {
    const partner = min(lane + 1, laneCount - 1);
    const one = group.outputs[first + lane];
    const other = group.outputs[first + partner];
    const isLast = first + partner === group.count - 1;
    for (let slot = 0; slot < agents; slot++) {
      const term = positions[slot];
      let pair = pairAt(lanesOf(term), lane);
      if (v128.any_true(f64x2.ne(pair, pair))) {
        pair = f64x2.splat(walked(term, lane, slot));
        if (partner > lane) pair = f64x2.replace_lane(pair, 1, walked(term, partner, slot));
      }
      pair = clampPair(pair, f64x2.splat(-1), f64x2.splat(1));
      const bytes = bytesOfPositions(pair);
      one[slot] = u8(i32x4.extract_lane(bytes, 0));
      other[slot] = u8(i32x4.extract_lane(bytes, 1));
      if (slot === 0) {
        group.firstPositions[first + partner] = f64x2.extract_lane(pair, 1);
        group.firstPositions[first + lane] = f64x2.extract_lane(pair, 0);
      }
      // Adding 0 turns −0 into 0.
      if (isLast) group.desired[slot] = f64x2.extract_lane(pair, 1) + 0;
    }
  }
}
