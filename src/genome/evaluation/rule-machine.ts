import { Form, type Gene, MAX_LAG } from '../gene.js';
import type { GeneSet } from '../gene-set.js';
import * as formulas from '../genes/formulas.js';
import { FIRST_ARGUMENT, NODE_SHIFT } from '../genome-graph.js';
import type { GeneInputs } from '../inputs/gene-inputs.js';
import type { AdviceReader } from './rule-evaluator.js';
import { BATCH_END, BATCH_START, BATCH_WORDS, FORM_BITS, INSTRUCTION_WORDS } from './schedule.js';

/** Everything needed to evaluate the population's rules, as plain arrays that threads can share. */
export interface Program {
  nodes: Int32Array;
  /** By node. NaN means that, at this bar, the value differs by agent: no gene gives NaN otherwise. */
  values: Float64Array;
  code: Int32Array;
  batches: Int32Array;
  batchLimit: number;
}

const NODE_RANGE = 67_108_864;

/** An Advice's value is the numbers of its position and limit nodes in one double, so a choice treats it as any other. */
export const packAdvice = (position: number, limit: number) => position * NODE_RANGE + limit;

const WINDOWS_PER_GENE = 2 * (MAX_LAG + 1);

/** Runs a program: the schedule once a bar, and then for each agent only the nodes that were left as NaN. */
export class RuleMachine implements AdviceReader {
  private nodes: Int32Array;
  private values: Float64Array;
  private program: Program;
  private readonly genes: readonly Gene[];
  private readonly forms: Uint8Array;
  /** For each (gene, lag, market), its value and then the bar at which that was worked out. */
  private readonly indicators: Float64Array;

  constructor(
    geneSet: GeneSet,
    private readonly inputs: GeneInputs,
    program: Program,
  ) {
    this.genes = geneSet.genes;
    this.forms = geneSet.forms;
    this.indicators = new Float64Array(2 * WINDOWS_PER_GENE * geneSet.genes.length);
    this.program = program;
    this.nodes = program.nodes;
    this.values = program.values;
  }

  load(program: Program): void {
    this.program = program;
    this.nodes = program.nodes;
    this.values = program.values;
  }

  runSchedule(): void {
    const { code, batches, batchLimit, values } = this.program;
    for (let batch = 1 << FORM_BITS; batch < batchLimit; batch++) {
      const start = batches[batch * BATCH_WORDS + BATCH_START];
      const end = batches[batch * BATCH_WORDS + BATCH_END];
      if (start === end) continue;
      const form = batch & ((1 << FORM_BITS) - 1);
      if (form === Form.Choice) runChoices(code, values, start, end);
      else if (form === Form.Indicator) this.runIndicators(start, end, 1, 2);
      else if (form === Form.ReversedIndicator) this.runIndicators(start, end, 2, 1);
      else if (form === Form.Call) this.runCalls(start, end);
      else runFormula(form, code, values, start, end);
    }
  }

  advice(genome: number): number {
    return this.value(genome);
  }

  position(advice: number): number {
    return this.value((advice / NODE_RANGE) | 0);
  }

  limit(advice: number): number {
    return this.value((advice - ((advice / NODE_RANGE) | 0) * NODE_RANGE) | 0);
  }

  private value(node: number): number {
    const shared = this.values[node];
    return Number.isNaN(shared) ? this.valueForAgent(node) : shared;
  }

  private valueForAgent(node: number): number {
    const { nodes } = this;
    const gene = nodes[node << NODE_SHIFT];
    const args = (node << NODE_SHIFT) + FIRST_ARGUMENT;
    const form = this.forms[gene];
    const a = this.value(nodes[args]);
    if (form === Form.Choice) return this.value(nodes[args + (a ? 1 : 2)]);
    if (form === Form.And) return a ? this.value(nodes[args + 1]) : 0;
    if (form === Form.Or) return a ? 1 : this.value(nodes[args + 1]);
    const b = this.value(nodes[args + 1]);
    if (form === Form.Greater) return formulas.greater(a, b);
    if (form === Form.Indicator) return this.indicators[this.indicatorAt(gene, a, b)];
    if (form === Form.ReversedIndicator) return this.indicators[this.indicatorAt(gene, b, a)];
    return this.genes[gene].evaluate(this.inputs, a, b, this.value(nodes[args + 2]), this.value(nodes[args + 3]));
  }

  /** Where this bar's value of the indicator is, working it out if this is the first call for it. */
  private indicatorAt(gene: number, lag: number, market: number): number {
    const at = 2 * (gene * WINDOWS_PER_GENE + 2 * (lag | 0) + (market | 0));
    if (this.indicators[at + 1] !== this.inputs.bar) this.computeIndicator(at, gene, lag | 0, market | 0);
    return at;
  }

  private computeIndicator(at: number, gene: number, lag: number, market: number): void {
    const { inputs, indicators } = this;
    const { form, evaluate } = this.genes[gene];
    indicators[at] =
      form === Form.Indicator ? evaluate(inputs, lag, market, 0, 0) : evaluate(inputs, market, lag, 0, 0);
    indicators[at + 1] = inputs.bar;
  }

  /** An instruction with fewer than four arguments keeps its gene's number in the last word. */
  private runIndicators(start: number, end: number, lagWord: number, marketWord: number): void {
    const { values, indicators } = this;
    const { code } = this.program;
    for (let at = start; at < end; at += INSTRUCTION_WORDS) {
      const lag = values[code[at + lagWord]];
      const market = values[code[at + marketWord]];
      values[code[at]] = Number.isNaN(lag + market)
        ? Number.NaN
        : indicators[this.indicatorAt(code[at + 4], lag, market)];
    }
  }

  private runCalls(start: number, end: number): void {
    const { values, nodes, genes, inputs } = this;
    const { code } = this.program;
    for (let at = start; at < end; at += INSTRUCTION_WORDS) {
      const record = code[at] << NODE_SHIFT;
      const a = values[code[at + 1]];
      const b = values[code[at + 2]];
      const c = values[code[at + 3]];
      const d = values[nodes[record + FIRST_ARGUMENT + 3]];
      values[code[at]] = Number.isNaN(a + b + c + d) ? Number.NaN : genes[nodes[record]].evaluate(inputs, a, b, c, d);
    }
  }
}

/** Picks the branch by arithmetic, since a jump on a market's conditions is a jump that the processor cannot predict. */
function runChoices(code: Int32Array, values: Float64Array, start: number, end: number): void {
  for (let at = start; at < end; at += INSTRUCTION_WORDS) {
    const condition = values[code[at + 1]];
    values[code[at]] = values[code[at + 3 - (condition | 0)]] + 0 * condition;
  }
}

function runFormula(form: number, code: Int32Array, values: Float64Array, start: number, end: number): void {
  for (let at = start; at < end; at += INSTRUCTION_WORDS) {
    const node = code[at];
    const a = values[code[at + 1]];
    const b = values[code[at + 2]];
    if (form === Form.Greater) values[node] = formulas.greater(a, b);
    else if (form === Form.Limit)
      values[node] = formulas.limitBetween(a, b, values[code[at + 3]], values[code[at + 4]]);
    else if (form === Form.And) values[node] = formulas.and(a, b);
    else if (form === Form.Or) values[node] = formulas.or(a, b);
    else if (form === Form.Not) values[node] = formulas.not(a);
    else if (form === Form.Product) values[node] = formulas.product(a, b);
    else if (form === Form.LagSum) values[node] = formulas.lagSum(a, b);
    else if (form === Form.LeverageSum) values[node] = formulas.leverageSum(a, b);
    else if (form === Form.Change) values[node] = formulas.change(a, b);
    else values[node] = formulas.scaledChange(a, b, values[code[at + 3]]);
  }
}
