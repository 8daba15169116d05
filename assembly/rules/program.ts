import { Doubles, Integers, integersFrom } from '../arrays';
import { allocate } from '../host';
import { FETCHED_TOGETHER } from '../table';
import { partOf } from './compiler';
import { Schedule } from './schedule';
import { layOutTerms, needsLayout, resetLayout } from './term-order';
import { createTerms, terms, values } from './terms';

/** The population's rules, as any thread needs them. */
export class Program {
  schedule: Schedule;
  agents: i32;
  /** By slot: the terms of the agent's advice. */
  positions: Integers;
  limits: Integers;
  /** Room for the agents whose rules must be walked. */
  pending: Integers;
  /** Room for the terms of some agents that are being replaced. */
  leaving: Integers;
  /** Room for one slot and its two terms. */
  single: Integers;
  /** See `Sheet` in src/genome/layout.ts. */
  sheet: Doubles;
  // As of `beginPass`, so that they hold even if the table of terms grows meanwhile.
  terms: usize;
  values: Doubles;
  /** Differs for each evaluation, so that no indicator is carried over from another bar or security. */
  pass: f64;
}

function column(agents: i32): Integers {
  return changetype<Integers>(allocate(agents, sizeof<i32>()));
}

export function createProgram(agents: i32, termCapacity: i32, sheet: Doubles): Program {
  const program = changetype<Program>(allocate(1, offsetof<Program>()));
  createTerms(termCapacity);
  resetLayout();
  program.schedule = Schedule.create();
  program.agents = agents;
  program.positions = column(agents);
  program.limits = column(agents);
  program.pending = column(agents);
  program.single = column(3);
  program.leaving = column(2 * FETCHED_TOGETHER);
  program.sheet = sheet;
  return program;
}

/** Comes after the sheet is written, and before any thread evaluates. */
export function beginPass(program: Program): void {
  program.terms = terms.entries;
  program.values = values;
  program.pass++;
}

/** `coming` has two terms for each slot. Either all of these agents have a rule already, or none has. */
function replaceRules(program: Program, slots: Integers, coming: Integers, count: i32): void {
  const leaving = program.leaving;
  for (let index = 0; index < count; index++) {
    leaving[2 * index] = program.positions[slots[index]];
    leaving[2 * index + 1] = program.limits[slots[index]];
    program.positions[slots[index]] = coming[2 * index];
    program.limits[slots[index]] = coming[2 * index + 1];
  }
  const leavers = leaving[0] === 0 ? 0 : 2 * count;
  // The new come first, so that what they share with the old stays in the schedule.
  program.schedule.use(coming, 2 * count, 1);
  for (let index = 0; index < 2 * count; index++) terms.retain(coming[index]);
  program.schedule.use(leaving, leavers, -1);
  for (let index = 0; index < leavers; index++) terms.release(leaving[index]);
  terms.sweep();
}

/** Has the agent in a slot follow this genome. Only between passes. */
export function assignRule(program: Program, slot: i32, genome: i32): void {
  const single = program.single;
  single[0] = slot;
  single[1] = partOf(genome, 0);
  single[2] = partOf(genome, 1);
  replaceRules(program, single, integersFrom(single, 1), 1);
}

/** The same for agents that each have a rule already, and the terms that `breed` has listed. */
export function assignRules(program: Program, slots: Integers, parts: Integers, count: i32): void {
  for (let first = 0; first < count; first += FETCHED_TOGETHER) {
    const some = min(FETCHED_TOGETHER, count - first);
    replaceRules(program, integersFrom(slots, first), integersFrom(parts, 2 * first), some);
  }
  if (needsLayout()) layOutTerms(program.schedule, program.positions, program.limits, program.agents);
}
