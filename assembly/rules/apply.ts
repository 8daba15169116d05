import { calculate, isArithmetic } from '../../src/genome/genes/formulas';
import { indicator, reading } from '../../src/genome/genes/readings';
import { Form, MAX_LAG } from '../../src/genome/layout';
import { allocate, callGene } from '../host';
import { GeneInputs } from '../stand-ins/gene-inputs';
import { whole } from '../stand-ins/portable';
import { FIRST_CALL } from './terms';

export const LAST_INDICATOR = Form.FollowingLimit;
const WINDOWS = 2 * (MAX_LAG + 1);

/** An indicator at one lag in one market. */
class Memo {
  value: f64;
  pass: f64;
}

/** What each thread needs for itself. */
class Workspace {
  inputs: GeneInputs;
  memos: usize;
}

export let inputs = changetype<GeneInputs>(0);
let memos: usize = 0;

export function createWorkspace(): Workspace {
  const workspace = changetype<Workspace>(allocate(1, offsetof<Workspace>()));
  workspace.inputs = GeneInputs.create();
  workspace.memos = allocate((LAST_INDICATOR + 1) * WINDOWS, offsetof<Memo>());
  return workspace;
}

export function useWorkspace(workspace: Workspace): void {
  inputs = workspace.inputs;
  memos = workspace.memos;
}

/** Works each indicator out at the first call for it in a pass. @inline */
export function rememberedIndicator(form: i32, lag: f64, market: f64): f64 {
  const memo = changetype<Memo>(memos + (form * WINDOWS + whole(market * (MAX_LAG + 1) + lag)) * offsetof<Memo>());
  if (memo.pass !== inputs.pass) {
    memo.value = indicator(form, inputs.market(whole(market)), whole(lag));
    memo.pass = inputs.pass;
  }
  return memo.value;
}

/** The value of a term of this kind, given those of its arguments, none of which is NaN. */
export function apply(kind: i32, a: f64, b: f64, c: f64, d: f64): f64 {
  return kind <= LAST_INDICATOR ? rememberedIndicator(kind, a, b) : applyOn(inputs, kind, a, b, c, d);
}

/** The same on any inputs, of which no indicator is remembered. @inline */
export function applyOn(given: GeneInputs, kind: i32, a: f64, b: f64, c: f64, d: f64): f64 {
  if (kind <= LAST_INDICATOR) return indicator(kind, given.market(whole(b)), whole(a));
  if (kind >= FIRST_CALL) return callGene(kind - FIRST_CALL, given.agent.slot, a, b, c, d);
  return isArithmetic(kind) ? calculate(kind, a, b, c, d) : reading(kind, given, a, b, c);
}
