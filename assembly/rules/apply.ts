import { calculate, isArithmetic } from '../../src/genome/genes/formulas';
import { indicator, reading } from '../../src/genome/genes/readings';
import { Form } from '../../src/genome/layout';
import { Doubles, Integers } from '../arrays';
import { allocate, callGene } from '../host';
import { GeneInputs } from '../stand-ins/gene-inputs';
import { whole } from '../stand-ins/portable';
import { FIRST_CALL } from './terms';

export const LAST_INDICATOR = Form.FollowingLimit;
/** Room for every lag, which is at most `MAX_LAG`. */
const LAGS = 256;
/** One for each indicator in each market at each lag. */
const MEMOS = (LAST_INDICATOR + 1) * 2 * LAGS;

/** What each thread needs for itself. */
class Workspace {
  inputs: GeneInputs;
  memos: Doubles;
  /** A bit for each memo that is of this pass. */
  known: Integers;
}

export let inputs = changetype<GeneInputs>(0);
let memos = changetype<Doubles>(0);
let known = changetype<Integers>(0);

export function createWorkspace(): Workspace {
  const workspace = changetype<Workspace>(allocate(1, offsetof<Workspace>()));
  workspace.inputs = GeneInputs.create();
  workspace.memos = changetype<Doubles>(allocate(MEMOS, sizeof<f64>()));
  workspace.known = changetype<Integers>(allocate(MEMOS / 32, sizeof<i32>()));
  return workspace;
}

export function useWorkspace(workspace: Workspace): void {
  inputs = workspace.inputs;
  memos = workspace.memos;
  known = workspace.known;
}

/** Has this thread's inputs show a pass, unless they do already. */
export function readInputs(sheet: Doubles, pass: f64): void {
  if (inputs.pass === pass) return;
  inputs.read(sheet, pass);
  for (let byte = 0; byte < MEMOS / 8; byte += 16) v128.store(changetype<usize>(known) + byte, i32x4.splat(0));
}

/** Works each indicator out at the first call for it in a pass. @inline */
export function rememberedIndicator(form: i32, lag: i32, market: i32): f64 {
  const memo = (2 * form + market) * LAGS + lag;
  return known[memo >> 5] & (1 << memo) ? memos[memo] : remember(memo, form, lag, market);
}

function remember(memo: i32, form: i32, lag: i32, market: i32): f64 {
  const value = indicator(form, inputs.market(market), lag);
  memos[memo] = value;
  known[memo >> 5] |= 1 << memo;
  return value;
}

/** The value of a term of this kind, given those of its arguments, none of which is NaN. */
export function apply(kind: i32, a: f64, b: f64, c: f64, d: f64): f64 {
  return kind <= LAST_INDICATOR ? rememberedIndicator(kind, whole(a), whole(b)) : applyOn(inputs, kind, a, b, c, d);
}

/** The same on any inputs, of which no indicator is remembered. @inline */
export function applyOn(given: GeneInputs, kind: i32, a: f64, b: f64, c: f64, d: f64): f64 {
  if (kind <= LAST_INDICATOR) return indicator(kind, given.market(whole(b)), whole(a));
  if (kind >= FIRST_CALL) return callGene(kind - FIRST_CALL, given.agent.slot, a, b, c, d);
  return isArithmetic(kind) ? calculate(kind, a, b, c, d) : reading(kind, given, a, b, c);
}
