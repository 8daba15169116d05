import { resized, toShared } from '../../core/memory.js';
import { Form } from '../gene.js';
import type { GenomeGraph } from '../genome-graph.js';
import type { GeneInputs } from '../inputs/gene-inputs.js';
import type { RuleEvaluator } from './rule-evaluator.js';
import { type Program, packAdvice, RuleMachine } from './rule-machine.js';
import { FORM_BITS, Schedule } from './schedule.js';

/** A node's state is its batch's number, or one of these. A scheduled node's height is at least 1, so none collides. */
const UNSEEN = 0;
const CONSTANT = 1;
const PER_AGENT = 2;

/**
 * Keeps a program for the whole graph up to date as genomes come and go. Each node is one of three kinds: a constant,
 * worked out once; scheduled, and worked out once a bar for all agents; or always dependent on the agent.
 */
export class FastEvaluator implements RuleEvaluator {
  readonly reader: RuleMachine;
  private readonly schedule = new Schedule();
  private values = new Float64Array(1);
  /** For each node, its state and then its offset in its batch. */
  private placements = new Int32Array(2);

  constructor(
    private readonly graph: GenomeGraph,
    private readonly inputs: GeneInputs,
  ) {
    this.reader = new RuleMachine(graph.geneSet, inputs, this.program());
    graph.observer = this;
  }

  adopt(genome: number): void {
    const { capacity } = this.graph;
    if (this.values.length < capacity) {
      this.values = resized(this.values, capacity);
      this.placements = resized(this.placements, 2 * capacity);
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

  evaluateShared(): void {
    this.reader.load(this.program());
    this.reader.runSchedule();
  }

  program(): Program {
    const { code, batches, batchLimit } = this.schedule;
    return { nodes: this.graph.nodes, values: this.values, code, batches, batchLimit };
  }

  /** Moves the program into memory that other threads can see. It stays there as it grows. */
  share(): void {
    const { graph, schedule } = this;
    graph.nodes = toShared(graph.nodes);
    schedule.code = toShared(schedule.code);
    schedule.batches = toShared(schedule.batches);
    this.values = toShared(this.values);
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
      values[node] = packAdvice(a, b);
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
