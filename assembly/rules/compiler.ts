import { Form, MAX_LAG, Scope } from '../../src/genome/layout';
import { geneAt } from '../genome/genes';
import { graph, Node, nodeAt } from '../genome/graph';
import { apply } from './apply';
import { constantOf, constantTerm, FIRST_CALL, internTerm, termAt, terms } from './terms';

// From nodes to terms. Evolution fills rules with parts that cannot matter, and what is folded here is never evaluated
// again. Each rewriting gives the very same number, but perhaps for the sign of a zero.

/** The term of a genome's position (part 0) or limit (part 1). Most genomes name both outright, and need no term of their own. */
export function partOf(genome: i32, part: i32): i32 {
  const node = nodeAt(genome);
  if (i32(geneAt(node.kind).form) === Form.Advice) return termOf(node.argument(part));
  const whole = termOf(genome);
  return termAt(whole).argument(part);
}

/** The node keeps the term for as long as it lives. That of a choice between advices is an `Advice` of two choices. */
function termOf(number: i32): i32 {
  const node = nodeAt(number);
  if (node.term === 0) node.term = terms.retain(compile(node));
  return node.term;
}

/** For when a constant has changed. */
export function forgetTerms(): void {
  for (let number = 1; number < graph.firstUnused; number++) {
    const node = nodeAt(number);
    if (node.term !== 0) terms.release(node.term);
    node.term = 0;
  }
  terms.sweep();
}

function compile(node: Node): i32 {
  const gene = geneAt(node.kind);
  const form = i32(gene.form);
  if (form === Form.Constant) return constantTerm(gene.constant);
  if (form === Form.Literal) return constantTerm(-node.a);
  const a = node.a !== 0 ? termOf(node.a) : 0;
  if (form === Form.Choice) {
    if (!Number.isNaN(constantOf(a))) return termOf(constantOf(a) !== 0 ? node.b : node.c);
    return choice(a, termOf(node.b), termOf(node.c));
  }
  const b = node.b !== 0 ? termOf(node.b) : 0;
  const c = node.c !== 0 ? termOf(node.c) : 0;
  const d = node.d !== 0 ? termOf(node.d) : 0;
  if (form === Form.Advice) return advice(a, b);
  const kind = form === Form.Call ? FIRST_CALL + node.kind : form;
  return operation(kind, gene.scope, a, b, c, d);
}

function advice(position: i32, limit: i32): i32 {
  return internTerm(Form.Advice, position, limit, 0, 0, true);
}

/** What a branch comes to, given that the condition is known there. */
function branchOf(number: i32, condition: i32, holds: bool): i32 {
  const term = termAt(number);
  return term.form === Form.Choice && term.a === condition ? (holds ? term.b : term.c) : number;
}

function choice(condition: i32, whenTrue: i32, whenFalse: i32): i32 {
  if (termAt(condition).form === Form.Not) return choice(termAt(condition).a, whenFalse, whenTrue);
  const one = branchOf(whenTrue, condition, true);
  const other = branchOf(whenFalse, condition, false);
  if (one === other) return one;
  if (termAt(one).form !== Form.Advice) return internTerm(Form.Choice, condition, one, other, 0, false);
  const position = choice(condition, termAt(one).a, termAt(other).a);
  return advice(position, choice(condition, termAt(one).b, termAt(other).b));
}

function operation(kind: i32, scope: i32, a: i32, b: i32, c: i32, d: i32): i32 {
  const first = constantOf(a);
  const second = constantOf(b);
  const third = constantOf(c);
  const fourth = constantOf(d);
  if (scope === Scope.Settings && !Number.isNaN(first + second + third + fourth))
    return constantTerm(apply(kind, first, second, third, fourth));
  switch (kind) {
    case Form.Greater:
    case Form.Change:
      if (a === b) return constantTerm(0);
      break;
    case Form.And:
    case Form.Product:
      if (first === 0 || second === 1) return a;
      return second === 0 || first === 1 ? b : internTerm(Form.Product, a, b, 0, 0, false);
    case Form.Or:
    case Form.LeverageSum:
      if (first === 1 || second === 0) return a;
      if (second === 1 || first === 0) return b;
      break;
    case Form.LagSum:
      if (first === MAX_LAG) return a;
      if (second === MAX_LAG) return b;
      break;
    case Form.ScaledChange:
      if (first === 0 || third === 0) return constantTerm(0);
      break;
    case Form.Limit:
      if (a === b || fourth === 0) return a;
      break;
    case Form.RevertingLimit:
    case Form.FollowingLimit:
      return internTerm(kind, b, a, 0, 0, false);
  }
  return internTerm(kind, a, b, c, d, scope === Scope.Agent);
}
