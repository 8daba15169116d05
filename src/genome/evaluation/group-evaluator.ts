import { IN_THIS_THREAD, TaskKind, type TaskRunner, type Tasks } from '../../core/kernel/tasks.js';
import type { GenomeGraph } from '../genome-graph.js';
import type { GeneInputs } from '../inputs/gene-inputs.js';
import { GROUP_LANES } from '../layout.js';
import { InputSheets } from './input-sheets.js';

/** Runs a `FastEvaluator`'s program on a portfolio's securities, several at a time (assembly/rules/group-machine.ts). */
export class GroupEvaluator {
  /** By place in the group: the first agent's position, unrounded. */
  firstPositions: Float64Array = new Float64Array(0);
  private readonly sheets: InputSheets;
  private readonly tasks: Tasks;
  /** By place in the group. */
  private readonly members: GeneInputs[] = [];
  private outputs: Int32Array = new Int32Array(0);
  private count = 0;
  private runner = IN_THIS_THREAD;

  /** `desired` gets the agents' positions in the group's last security. */
  constructor(
    private readonly graph: GenomeGraph,
    program: number,
    desired: Float64Array,
  ) {
    const { kernel, geneSet } = graph;
    const address = kernel.functions.createGroup(program, desired.byteOffset);
    this.sheets = new InputSheets(kernel);
    this.tasks = { kernel, kind: TaskKind.Securities, address, count: 0 };
    kernel.host.callGene = (gene, slot, a, b, c, d) => {
      const inputs = this.members[kernel.words[address >>> 2]];
      inputs.agent.slot = slot;
      return geneSet.genes[gene].evaluate(inputs, a, b, c, d);
    };
  }

  /** Starts a group of so many securities, each of which must then be placed. */
  open(count: number): void {
    this.count = count;
    this.sheets.makeRoom(count);
    if (this.firstPositions.length < count) this.firstPositions = this.graph.kernel.allocate(Float64Array, 2 * count);
    this.outputs = this.graph.kernel.reserve('positions of a group', count);
  }

  /** `positions`, in the kernel's memory, will get each agent's position in 64ths. */
  place(place: number, inputs: GeneInputs, positions: Int8Array): void {
    this.members[place] = inputs;
    this.sheets.write(inputs, place);
    this.outputs[place] = positions.byteOffset;
  }

  /** Other threads may evaluate from now until `finish`, so the inputs and the agents must stay as they are. */
  begin(runner: TaskRunner): void {
    const { graph, tasks, sheets, outputs, count } = this;
    // A user's genes are functions, which cannot be sent to another thread.
    this.runner = graph.geneSet.ownNames.length === 0 ? runner : IN_THIS_THREAD;
    graph.kernel.functions.beginGroup(
      tasks.address,
      sheets.cells.byteOffset,
      outputs.byteOffset,
      this.firstPositions.byteOffset,
      count,
      this.runner.threads,
    );
    tasks.count = Math.ceil(count / GROUP_LANES);
    this.runner.begin(tasks);
  }

  finish(): void {
    this.runner.finish(this.tasks);
  }

  /** Lets go of inputs that will not be evaluated on again. */
  dismiss(inputs: GeneInputs): void {
    this.sheets.dismiss(inputs);
    this.members.length = 0;
  }
}
