import { grown } from '../../core/array-store.js';
import type { Kernel } from '../../core/kernel/kernel.js';
import type { GenomeGraph } from '../genome-graph.js';
import type { GeneInputs } from '../inputs/gene-inputs.js';
import { ADVICE_BITS, FORM_BITS, Form } from '../layout.js';
import type { AdviceColumns, RuleEvaluator } from './rule-evaluator.js';
import { allocateIndicatorTable, type Program, RuleMachine } from './rule-machine.js';
import { Schedule } from './schedule.js';

const TWO_TO_THE_52 = 4_503_599_627_370_496;

/** A node's state is its batch's number, or one of these. A scheduled node's height is at least 1, so none collides. */
const UNSEEN = 0;
const CONSTANT = 1;
const PER_AGENT = 2;

/**
 * Keeps a program for the whole graph up to date as genomes come and go. Each node is one of three kinds: a constant,
 * worked out once; scheduled, and worked out once a bar for all agents; or always dependent on the agent.
 */
export class FastEvaluator implements RuleEvaluator {
  readonly machine: RuleMachine;
  private readonly schedule: Schedule;
  private readonly forms: Uint8Array;
  private readonly pending: Int32Array;
  /** By node. NaN means that the value differs by agent: no gene gives NaN otherwise. */
  private values: Float64Array;
  /** For each node, its state and then its offset in its batch. */
  private placements = new Int32Array(2);

  /** The graph must live in the kernel's memory. */
  constructor(
    private readonly graph: GenomeGraph,
    private readonly inputs: GeneInputs,
    private readonly kernel: Kernel,
    agents: number,
  ) {
    const { geneSet } = graph;
    this.machine = new RuleMachine(kernel, geneSet, inputs, allocateIndicatorTable(kernel, geneSet));
    this.schedule = new Schedule(kernel);
    this.forms = grown(geneSet.forms, geneSet.forms.length, kernel);
    this.pending = kernel.allocate(Int32Array, agents);
    this.values = kernel.allocate(Float64Array, 1);
    graph.observer = this;
  }

  adopt(genome: number): void {
    const { capacity } = this.graph;
    if (this.values.length < capacity) {
      this.values = grown(this.values, capacity, this.kernel);
      this.placements = grown(this.placements, 2 * capacity);
    }
    if (this.placements[2 * genome] === UNSEEN) this.compile(genome);
  }

  forget(node: number): void {
    const { placements } = this;
    if (2 * node >= placements.length) return;
    if (placements[2 * node] > PER_AGENT) {
      const offset = placements[2 * node + 1];
      placements[2 * this.schedule.remove(placements[2 * node], offset) + 1] = offset;
    }
    placements[2 * node] = UNSEEN;
  }

  reset(): void {
    this.placements.fill(UNSEEN);
    this.schedule.clear();
  }

  advise(columns: AdviceColumns): void {
    const program = this.program();
    this.machine.runSchedule(program);
    this.machine.advise(program, columns, 0, columns.genome.length);
  }

  /** It holds until the next `adopt`, even if the graph grows meanwhile. */
  program(): Program {
    const { code, batches, batchLimit } = this.schedule;
    return {
      nodes: this.graph.nodes.byteOffset,
      values: this.values.byteOffset,
      forms: this.forms.byteOffset,
      code: code.byteOffset,
      batches: batches.byteOffset,
      batchLimit,
      pending: this.pending.byteOffset,
    };
  }

  private compile(node: number): void {
    const { graph, values, placements } = this;
    const gene = graph.geneSet.genes[graph.gene(node)];
    const arity = graph.arity(node);
    let height = 0;
    let constants = 0;
    let perAgent = 0;
    for (let index = 0; index < arity; index++) {
      const argument = graph.argument(node, index);
      if (placements[2 * argument] === UNSEEN) this.compile(argument);
      const state = placements[2 * argument];
      if (state === CONSTANT) constants |= 1 << index;
      else if (state === PER_AGENT) perAgent |= 1 << index;
      else height = Math.max(height, state >> FORM_BITS);
    }
    const a = graph.argument(node, 0);
    const b = graph.argument(node, 1);
    const c = graph.argument(node, 2);
    const d = graph.argument(node, 3);
    const isChoice = gene.form === Form.Choice;

    placements[2 * node] = CONSTANT;
    if (gene.form === Form.Advice) {
      values[node] = TWO_TO_THE_52 + a * (1 << ADVICE_BITS) + b;
    } else if (gene.form === Form.Literal) {
      values[node] = a;
    } else if (isChoice && constants >> 1 === 0b11 && values[b] === values[c]) {
      values[node] = values[b];
    } else if (gene.scope === 'settings' && constants === (1 << arity) - 1) {
      values[node] = gene.evaluate(this.inputs, values[a], values[b], values[c], values[d]);
    } else if (gene.scope === 'agent' || (isChoice ? perAgent & 1 : perAgent) !== 0) {
      placements[2 * node] = PER_AGENT;
      values[node] = Number.NaN;
    } else {
      const batch = ((height + 1) << FORM_BITS) | gene.form;
      placements[2 * node] = batch;
      placements[2 * node + 1] = this.schedule.add(batch, node, a, b, c, arity < 4 ? graph.gene(node) : d);
    }
  }
}
