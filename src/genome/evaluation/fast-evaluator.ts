import type { GenomeGraph } from '../genome-graph.js';
import type { GeneInputs } from '../inputs/gene-inputs.js';
import { Form } from '../layout.js';
import { InputSheets } from './input-sheets.js';
import type { AdviceColumns, RuleEvaluator } from './rule-evaluator.js';

/** Room for terms grows as needed, and the less there is, the more of it stays in the cache. */
const NODES_PER_TERM = 4;

/**
 * Has the kernel keep a program for all agents' rules up to date as they come and go (assembly/rules/). A part of a rule
 * is a constant, worked out once; or shared, and worked out once a bar for all agents; or worked out for each agent.
 */
export class FastEvaluator implements RuleEvaluator {
  /** Its address, which holds in every thread. */
  readonly program: number;
  private readonly sheet: InputSheets;

  constructor(
    private readonly graph: GenomeGraph,
    private readonly inputs: GeneInputs,
    agents: number,
  ) {
    const { kernel, geneSet } = graph;
    const { functions } = kernel;
    this.sheet = new InputSheets(kernel);
    this.program = functions.createProgram(agents, graph.capacity / NODES_PER_TERM, this.sheet.cells.byteOffset);
    functions.useWorkspace(functions.createWorkspace());
    kernel.host.callGene = (gene, slot, a, b, c, d) => {
      inputs.agent.slot = slot;
      return geneSet.genes[gene].evaluate(inputs, a, b, c, d);
    };
    this.reset();
    // Left to the first pass, this would cost a second model V8's fast code.
    this.sheet.admit(inputs);
  }

  assign(slot: number, genome: number): void {
    this.graph.kernel.functions.assignRule(this.program, slot, genome);
  }

  assignMany(slots: Int32Array, terms: Int32Array, count: number): void {
    this.graph.kernel.functions.assignRules(this.program, slots.byteOffset, terms.byteOffset, count);
  }

  reset(): void {
    const { kernel, geneSet } = this.graph;
    kernel.functions.forgetTerms();
    for (const [number, { form, evaluate }] of geneSet.genes.entries())
      if (form === Form.Constant) kernel.functions.setConstant(number, evaluate(this.inputs, 0, 0, 0, 0));
  }

  dismiss(inputs: GeneInputs): void {
    this.sheet.dismiss(inputs);
  }

  advise({ genome, desiredPosition, advisedLimit }: AdviceColumns): void {
    const { functions } = this.graph.kernel;
    this.beginPass();
    functions.runSchedule(this.program);
    functions.adviseAgents(this.program, desiredPosition.byteOffset, advisedLimit.byteOffset, 0, genome.length);
  }

  /** After this, any thread's kernel can run the program. */
  beginPass(): void {
    this.sheet.write(this.inputs);
    this.graph.kernel.functions.beginPass(this.program);
  }
}
