import { Doubles, Integers } from '../arrays';
import { allocate } from '../host';
import { partOf } from './compiler';
import { Schedule } from './schedule';
import { createTerms, terms, values } from './terms';

/** The population's rules, as any thread needs them. */
export class Program {
  schedule: Schedule;
  /** By slot: the terms of the agent's advice. */
  positions: Integers;
  limits: Integers;
  /** Room for the agents whose rules must be walked, and for the terms that are being replaced. */
  pending: Integers;
  replaced: Integers;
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
  program.schedule = Schedule.create();
  program.positions = column(agents);
  program.limits = column(agents);
  program.pending = column(agents);
  program.replaced = column(2 * agents);
  program.sheet = sheet;
  return program;
}

/** Comes after the sheet is written, and before any thread evaluates. */
export function beginPass(program: Program): void {
  program.terms = terms.entries;
  program.values = values;
  program.pass++;
}

/** Returns the term that was there, which must then be retired. */
function replaceTerm(program: Program, column: Integers, slot: i32, term: i32): i32 {
  const previous = column[slot];
  column[slot] = terms.retain(term);
  program.schedule.use(term);
  return previous;
}

function replaceRule(program: Program, slot: i32, genome: i32, index: i32): void {
  program.replaced[2 * index] = replaceTerm(program, program.positions, slot, partOf(genome, 0));
  program.replaced[2 * index + 1] = replaceTerm(program, program.limits, slot, partOf(genome, 1));
}

function retireRules(program: Program, count: i32): void {
  program.schedule.drop(program.replaced, 2 * count);
  for (let index = 0; index < 2 * count; index++) terms.release(program.replaced[index]);
  terms.sweep();
}

/** Has the agent in a slot follow this genome. Only between passes. */
export function assignRule(program: Program, slot: i32, genome: i32): void {
  replaceRule(program, slot, genome, 0);
  if (program.replaced[0] !== 0) retireRules(program, 1);
}

/** The same for agents that each have a rule already. */
export function assignRules(program: Program, slots: Integers, genomes: Integers, count: i32): void {
  for (let index = 0; index < count; index++) replaceRule(program, slots[index], genomes[index], index);
  retireRules(program, count);
}
