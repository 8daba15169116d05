import { Doubles, Integers, integersFrom, pick } from '../arrays';
import { fetch, fetchInteger } from '../fetch';
import { graph, nodeAt } from '../genome/graph';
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
  /** Room for the terms of some newborns, and of the agents that they replace. */
  coming: Integers;
  leaving: Integers;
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
  program.coming = column(2 * FETCHED_TOGETHER);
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

/** Notes the terms of the agent's new advice and of its old one, at an index in the program's lists. */
function replaceRule(program: Program, slot: i32, genome: i32, index: i32): void {
  program.leaving[2 * index] = program.positions[slot];
  program.leaving[2 * index + 1] = program.limits[slot];
  program.coming[2 * index] = program.positions[slot] = terms.retain(partOf(genome, 0));
  program.coming[2 * index + 1] = program.limits[slot] = terms.retain(partOf(genome, 1));
}

/** The new come first, so that what they share with the old stays in the schedule. */
function reschedule(program: Program, coming: i32, leaving: i32): void {
  program.schedule.use(program.coming, 2 * coming, 1);
  program.schedule.use(program.leaving, 2 * leaving, -1);
  for (let index = 0; index < 2 * leaving; index++) terms.release(program.leaving[index]);
  terms.sweep();
}

/** Has the agent in a slot follow this genome. Only between passes. */
export function assignRule(program: Program, slot: i32, genome: i32): void {
  replaceRule(program, slot, genome, 0);
  reschedule(program, 1, i32(program.leaving[0] !== 0));
}

function fetchRules(program: Program, slots: Integers, genomes: Integers, count: i32): void {
  for (let index = 0; index < count; index++) {
    fetchInteger(program.positions, slots[index]);
    fetchInteger(program.limits, slots[index]);
    fetch(changetype<usize>(nodeAt(genomes[index])));
  }
  graph.fetchArguments(genomes, 0, count);
  // A genome has a term of its own, or else its arguments have: see `partOf`.
  for (let index = 0; index < count; index++) {
    const genome = nodeAt(genomes[index]);
    program.coming[2 * index] = pick(genome.term !== 0, genome.term, nodeAt(genome.a).term);
    program.coming[2 * index + 1] = nodeAt(genome.b).term;
  }
  terms.fetchAll(program.coming, 0, 2 * count);
  terms.fetchArguments(program.coming, 0, 2 * count);
}

/** The same for agents that each have a rule already. */
export function assignRules(program: Program, slots: Integers, genomes: Integers, count: i32): void {
  for (let first = 0; first < count; first += FETCHED_TOGETHER) {
    const some = min(FETCHED_TOGETHER, count - first);
    if (terms.isLarge) fetchRules(program, integersFrom(slots, first), integersFrom(genomes, first), some);
    for (let index = 0; index < some; index++)
      replaceRule(program, slots[first + index], genomes[first + index], index);
    reschedule(program, some, some);
  }
  if (needsLayout()) layOutTerms(program.schedule, program.positions, program.limits, program.agents);
}
