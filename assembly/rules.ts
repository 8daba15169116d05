import {
  and,
  change,
  greater,
  lagSum,
  leverageSum,
  limitBetween,
  not,
  or,
  product,
  scaledChange,
} from '../src/genome/genes/formulas';
import {
  ADVICE_BITS,
  BATCH_END,
  BATCH_START,
  BATCH_WORDS,
  FIRST_ARGUMENT,
  FORM_BITS,
  Form,
  INSTRUCTION_WORDS,
  NODE_SHIFT,
  WINDOWS_PER_GENE,
} from '../src/genome/layout';
import { positionOf, recentReturnOf } from './agents';
import { Bytes, clampPair, Doubles, Integers, pairAt, pick, setPair } from './arrays';
import { callGene } from './host';

/** The program, which `bindProgram` sets. A value is NaN where, at this bar, it differs by agent. */
let nodes = changetype<Integers>(0);
let nodeValues = changetype<Doubles>(0);
let forms = changetype<Bytes>(0);
let indicators = changetype<Doubles>(0);
let pass: f64 = 0;

export function bindProgram(
  graph: Integers,
  values: Doubles,
  geneForms: Bytes,
  indicatorTable: Doubles,
  thisPass: f64,
): void {
  pass = thisPass;
  nodes = graph;
  nodeValues = values;
  forms = geneForms;
  indicators = indicatorTable;
}

function geneOf(node: i32): i32 {
  return nodes[node << NODE_SHIFT];
}

function child(node: i32, index: i32): i32 {
  return nodes[(node << NODE_SHIFT) + FIRST_ARGUMENT + index];
}

/** Lags and markets are small whole numbers, whose last bits this sum exposes with no conversion. */
function wholeNumber(value: f64): i32 {
  return i32(reinterpret<i64>(value + 4503599627370496.0));
}

/** Works each indicator out at the first call for it in a pass. */
function indicator(gene: i32, lag: f64, market: f64, first: f64, second: f64): f64 {
  const at = 2 * (gene * WINDOWS_PER_GENE + 2 * wholeNumber(lag) + wholeNumber(market));
  const workedOutAt = at + 1;
  if (indicators[workedOutAt] !== pass) {
    indicators[at] = callGene(gene, 0, first, second, 0, 0);
    indicators[workedOutAt] = pass;
  }
  return indicators[at];
}

// The words of the instruction at `at`: see INSTRUCTION_WORDS.
const TARGET = 0;
const FIRST = 1;
const SECOND = 2;
const THIRD = 3;
const FOURTH = 4;
const GENE = FOURTH;

function argument(code: Integers, values: Doubles, word: i32): f64 {
  return values[code[word]];
}

function differsByAgent(value: f64): bool {
  return Number.isNaN(value);
}

/** `lagSum` and `leverageSum` without the jump that `Math.min` takes. */
function cappedSum(a: f64, b: f64, cap: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a + b), f64x2.splat(cap)), 0);
}

function runBatch(form: i32, code: Integers, start: i32, end: i32): void {
  const values = nodeValues;
  const step = INSTRUCTION_WORDS;
  let at = start;
  switch (form) {
    case Form.Choice:
      for (; at < end; at += step) {
        // With a condition that differs by agent, the node copies the condition's NaN.
        const condition = argument(code, values, at + FIRST);
        const branch = THIRD - wholeNumber(condition);
        values[code[at + TARGET]] = argument(code, values, at + pick(differsByAgent(condition), FIRST, branch));
      }
      break;
    case Form.Greater:
      for (; at < end; at += step)
        values[code[at + TARGET]] = greater(argument(code, values, at + FIRST), argument(code, values, at + SECOND));
      break;
    case Form.And:
      for (; at < end; at += step)
        values[code[at + TARGET]] = and(argument(code, values, at + FIRST), argument(code, values, at + SECOND));
      break;
    case Form.Or:
      for (; at < end; at += step)
        values[code[at + TARGET]] = or(argument(code, values, at + FIRST), argument(code, values, at + SECOND));
      break;
    case Form.Product:
      for (; at < end; at += step)
        values[code[at + TARGET]] = product(argument(code, values, at + FIRST), argument(code, values, at + SECOND));
      break;
    case Form.LagSum:
      for (; at < end; at += step)
        values[code[at + TARGET]] = cappedSum(
          argument(code, values, at + FIRST),
          argument(code, values, at + SECOND),
          lagSum(f64.MAX_VALUE, 0),
        );
      break;
    case Form.LeverageSum:
      for (; at < end; at += step)
        values[code[at + TARGET]] = cappedSum(
          argument(code, values, at + FIRST),
          argument(code, values, at + SECOND),
          leverageSum(f64.MAX_VALUE, 0),
        );
      break;
    case Form.Indicator:
      for (; at < end; at += step) {
        const lag = argument(code, values, at + FIRST);
        const market = argument(code, values, at + SECOND);
        values[code[at + TARGET]] = differsByAgent(lag + market)
          ? lag + market
          : indicator(code[at + GENE], lag, market, lag, market);
      }
      break;
    case Form.Limit:
      for (; at < end; at += step) {
        const first = argument(code, values, at + FIRST);
        const second = argument(code, values, at + SECOND);
        values[code[at + TARGET]] = limitBetween(
          first,
          second,
          argument(code, values, at + THIRD),
          argument(code, values, at + FOURTH),
        );
      }
      break;
    default:
      for (; at < end; at += step) {
        const node = code[at + TARGET];
        const a = argument(code, values, at + FIRST);
        const b = argument(code, values, at + SECOND);
        const c = argument(code, values, at + THIRD);
        const d = values[child(node, 3)];
        values[code[at + TARGET]] = differsByAgent(a + b + c + d)
          ? a + b + c + d
          : apply(form, geneOf(node), 0, a, b, c, d);
      }
  }
}

/** Works out, for this bar, every value that all agents share. */
export function runSchedule(code: Integers, batches: Integers, batchLimit: i32): void {
  for (let batch = 1 << FORM_BITS; batch < batchLimit; batch++) {
    const start = batches[batch * BATCH_WORDS + BATCH_START];
    const end = batches[batch * BATCH_WORDS + BATCH_END];
    if (start < end) runBatch(batch & ((1 << FORM_BITS) - 1), code, start, end);
  }
}

function apply(form: i32, gene: i32, slot: i32, a: f64, b: f64, c: f64, d: f64): f64 {
  switch (form) {
    case Form.Indicator:
      return indicator(gene, a, b, a, b);
    case Form.ReversedIndicator:
      return indicator(gene, b, a, a, b);
    case Form.Greater:
      return greater(a, b);
    case Form.Not:
      return not(a);
    case Form.Change:
      return change(a, b);
    case Form.ScaledChange:
      return scaledChange(a, b, c);
    case Form.Product:
      return product(a, b);
    case Form.LagSum:
      return lagSum(a, b);
    case Form.LeverageSum:
      return leverageSum(a, b);
    case Form.Limit:
      return limitBetween(a, b, c, d);
    default:
      return callGene(gene, slot, a, b, c, d);
  }
}

function valueFor(slot: i32, node: i32): f64 {
  const shared = nodeValues[node];
  return differsByAgent(shared) ? walk(slot, node) : shared;
}

/** Works out a node that differs by agent, going down only as far as the shared values. */
function walk(slot: i32, node: i32): f64 {
  const gene = geneOf(node);
  const form = forms[gene];
  if (form === Form.AgentPosition) return positionOf(slot);
  if (form === Form.AgentReturn) return recentReturnOf(slot);
  const a = valueFor(slot, child(node, 0));
  if (form === Form.Choice) return valueFor(slot, child(node, 2 - wholeNumber(a)));
  if (form === Form.And) return a === 0 ? 0 : valueFor(slot, child(node, 1));
  if (form === Form.Or) return a === 0 ? valueFor(slot, child(node, 1)) : 1;
  const b = valueFor(slot, child(node, 1));
  return apply(form, gene, slot, a, b, valueFor(slot, child(node, 2)), valueFor(slot, child(node, 3)));
}

function positionNode(advice: f64): i32 {
  return i32(reinterpret<i64>(advice) >> ADVICE_BITS) & ((1 << ADVICE_BITS) - 1);
}

function limitNode(advice: f64): i32 {
  return i32(reinterpret<i64>(advice)) & ((1 << ADVICE_BITS) - 1);
}

/**
 * Writes each agent's desired position, within ±1, and its limit. The first pass takes the shared values, with no jump,
 * and the second lists in `pending` the agents that need more.
 */
export function adviseAgents(
  genomes: Integers,
  positions: Doubles,
  limits: Doubles,
  pending: Integers,
  from: i32,
  to: i32,
): void {
  const values = nodeValues;
  for (let slot = from; slot < to; slot++) {
    const advice = values[genomes[slot]];
    const isShared = !differsByAgent(advice);
    positions[slot] = values[pick(isShared, positionNode(advice), genomes[slot])];
    limits[slot] = values[limitNode(advice) & -i32(isShared)];
  }
  let end = from;
  for (let slot = from; slot < to; slot += 2) {
    const sum = f64x2.add(pairAt(positions, slot), pairAt(limits, slot));
    const isPending = i64x2.bitmask(f64x2.ne(sum, sum));
    if (isPending === 0) continue;
    if (isPending & 1) pending[end++] = slot;
    if (isPending & 2) pending[end++] = slot + 1;
  }
  for (let index = from; index < end; index++) {
    const slot = pending[index];
    const advice = valueFor(slot, genomes[slot]);
    positions[slot] = valueFor(slot, positionNode(advice));
    limits[slot] = valueFor(slot, limitNode(advice));
  }
  for (let slot = from; slot < to; slot += 2) {
    // Adding 0 turns −0 into 0.
    setPair(
      positions,
      slot,
      f64x2.add(clampPair(pairAt(positions, slot), f64x2.splat(-1), f64x2.splat(1)), f64x2.splat(0)),
    );
  }
}
