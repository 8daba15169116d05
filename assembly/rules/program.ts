import { Doubles, Integers } from '../arrays';
import { allocate } from '../host';
import { termOf } from './compiler';
import { Schedule } from './schedule';
import { createTerms, termAt, terms, values } from './terms';

/** The population's rules, as any thread needs them. */
export class Program {
  schedule: Schedule;
  /** By slot: the terms of the agent's advice, and of its two parts. */
  advices: Integers;
  positions: Integers;
  limits: Integers;
  /** Room for the agents whose rules must be walked, and for the advices that are being replaced. */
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
  program.advices = column(agents);
  program.positions = column(agents);
  program.limits = column(agents);
  program.pending = column(agents);
  program.replaced = column(agents);
  program.sheet = sheet;
  return program;
}

/** Comes after the sheet is written, and before any thread evaluates. */
export function beginPass(program: Program): void {
  program.terms = terms.entries;
  program.values = values;
  program.pass++;
}

/** Returns the term that the agent followed, which must then be retired. */
function replaceAdvice(program: Program, slot: i32, genome: i32): i32 {
  const advice = terms.retain(termOf(genome));
  const previous = program.advices[slot];
  program.schedule.use(advice);
  program.advices[slot] = advice;
  program.positions[slot] = termAt(advice).a;
  program.limits[slot] = termAt(advice).b;
  return previous;
}

function retire(program: Program, advices: Integers, count: i32): void {
  program.schedule.drop(advices, count);
  for (let index = 0; index < count; index++) terms.release(advices[index]);
  terms.sweep();
}

/** Has the agent in a slot follow this genome. Only between passes. */
export function assignRule(program: Program, slot: i32, genome: i32): void {
  program.replaced[0] = replaceAdvice(program, slot, genome);
  retire(program, program.replaced, i32(program.replaced[0] !== 0));
}

/** The same for agents that each have a rule already. */
export function assignRules(program: Program, slots: Integers, genomes: Integers, count: i32): void {
  for (let index = 0; index < count; index++)
    program.replaced[index] = replaceAdvice(program, slots[index], genomes[index]);
  retire(program, program.replaced, count);
}
