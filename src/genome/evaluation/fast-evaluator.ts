import { grown } from '../../core/array-store.js';
import type { Kernel } from '../../core/kernel/kernel.js';
import type { GenomeGraph } from '../genome-graph.js';
import type { GeneInputs } from '../inputs/gene-inputs.js';
import { FORM_BITS, Form } from '../layout.js';
import { constantValue, soleSource } from './constant-folding.js';
import type { AdviceColumns, RuleEvaluator } from './rule-evaluator.js';
import { allocateIndicatorTable, type Program, RuleMachine } from './rule-machine.js';
import { Schedule } from './schedule.js';

/** A node's state is its batch's number, or one of these. A scheduled node's height is at least 1, so none collides. */
const UNSEEN = 0;
/** It varies, and no rule has needed its value so far. */
const UNNEEDED = 1;
const CONSTANT = 2;
const PER_AGENT = 3;

/**
 * Keeps a program for the whole graph up to date as genomes come and go. A node that a rule needs is one of three kinds:
 * a constant, worked out once; scheduled, and worked out once a bar for all agents; or always dependent on the agent.
 */
export class FastEvaluator implements RuleEvaluator {
  readonly machine: RuleMachine;
  private readonly schedule: Schedule;
  private readonly forms: Uint8Array;
  private readonly pending: Int32Array;
  /** By node. NaN means that the value must be worked out for each agent: no gene gives NaN otherwise. */
  private values: Float64Array;
  /** For each node, its state and then its offset in its batch. */
  private placements = new Int32Array(2);

  private passes = 0;

  /** The graph must live in the kernel's memory. */
  constructor(
    private readonly graph: GenomeGraph,
    private readonly inputs: GeneInputs,
    private readonly kernel: Kernel,
    agents: number,
  ) {
    const { geneSet } = graph;
    this.machine = new RuleMachine(kernel, geneSet, inputs, allocateIndicatorTable(kernel, geneSet));
    this.schedule = new Schedule(kernel, graph.capacity);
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
    if (this.placements[2 * genome] === UNSEEN) this.fold(genome);
    this.need(genome);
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

  advise(columns: AdviceColumns, inputs = this.inputs): void {
    this.machine.inputs = inputs;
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
      pass: ++this.passes,
    };
  }

  /** Finds the constants in a subtree, and leaves its other nodes unneeded. */
  private fold(node: number): void {
    const { graph, placements } = this;
    for (let index = graph.arity(node) - 1; index >= 0; index--) {
      if (placements[2 * graph.argument(node, index)] === UNSEEN) this.fold(graph.argument(node, index));
    }
    const value = constantValue(
      graph,
      node,
      this.constantAt(node, 0),
      this.constantAt(node, 1),
      this.constantAt(node, 2),
      this.constantAt(node, 3),
      this.inputs,
    );
    this.values[node] = value;
    placements[2 * node] = Number.isNaN(value) ? UNNEEDED : CONSTANT;
    if (graph.form(node) !== Form.Advice) return;
    // Its own value only names its arguments.
    this.need(graph.argument(node, 0));
    this.need(graph.argument(node, 1));
  }

  /** The value of a node's folded argument if that is a constant, and otherwise NaN; 0 for an argument that it lacks. */
  private constantAt(node: number, index: number): number {
    if (index >= this.graph.arity(node)) return 0;
    const argument = this.graph.argument(node, index);
    return this.placements[2 * argument] === CONSTANT ? this.values[argument] : Number.NaN;
  }

  /** Sees to it that a folded node gets its value every bar, and returns its state. */
  private need(node: number): number {
    if (this.placements[2 * node] === UNNEEDED) this.place(node);
    return this.placements[2 * node];
  }

  private place(node: number): void {
    const { graph, placements } = this;
    const { form, scope } = graph.geneSet.genes[graph.gene(node)];
    const source = soleSource(graph, node, this.constantAt(node, 0), this.constantAt(node, 3));
    // A node with a sole source is run as a choice that has it for both branches. Node 0 is always 0.
    const a = source ? 0 : graph.argument(node, 0);
    const b = source || graph.argument(node, 1);
    const c = source || graph.argument(node, 2);
    const d = source ? 0 : graph.argument(node, 3);
    const first = this.need(a);
    const second = this.need(b);
    const third = this.need(c);
    const fourth = this.need(d);
    const isChoice = source !== 0 || form === Form.Choice;
    const isPerAgent =
      first === PER_AGENT || (!isChoice && (second === PER_AGENT || third === PER_AGENT || fourth === PER_AGENT));

    if (scope === 'agent' || isPerAgent) {
      placements[2 * node] = PER_AGENT;
    } else {
      const height = 1 + (Math.max(first, second, third, fourth) >> FORM_BITS);
      const batch = (height << FORM_BITS) | (isChoice ? Form.Choice : form);
      placements[2 * node] = batch;
      placements[2 * node + 1] = this.schedule.add(batch, node, a, b, c, graph.arity(node) < 4 ? graph.gene(node) : d);
    }
  }
}
