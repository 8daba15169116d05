import { AdaptiveMarketError } from '../../core/errors.js';
import { Kernel } from '../../core/kernel/kernel.js';
import { RandomStream } from '../../core/random-stream.js';
import { LITERAL_GENE } from '../gene.js';
import type { GeneSet } from '../gene-set.js';
import { GenomeGraph } from '../genome-graph.js';
import { Taken } from '../layout.js';
import type { GenomeSettings } from '../settings.js';
import { GeneSelection } from './gene-selection.js';
import { SelectionTable } from './selection-table.js';

/** Genomes that a new one must differ from. */
export interface TakenGenomes {
  has(genome: number): boolean;
}

/** The kernel's operators, which assembly/genome/ documents. The genomes that they give are retained. */
export interface GeneticOperators {
  readonly selection: GeneSelection;
  readonly creator: {
    genome(taken?: TakenGenomes): number;
    /** It keeps within the upper limits, but may not be deep enough. */
    attempt(): number;
    isDeepEnough(genome: number): boolean;
  };
  /** 0 when no attempt gave a mutant. */
  readonly mutation: { mutate(genome: number, taken?: TakenGenomes): number };
}

/** Making one takes as long as fifty bars, and the members of an ensemble and the runs of a batch all need the same. */
let lastTable: { key: string; table: SelectionTable } | undefined;

function selectionTableOf(geneSet: GeneSet, settings: GenomeSettings, customInputs: number): SelectionTable {
  const create = () => new SelectionTable(new GeneSelection(geneSet, settings, customInputs), settings.longestDrawnLag);
  if (geneSet.ownNames.length > 0) return create();
  const key = JSON.stringify([settings, customInputs]);
  if (lastTable?.key !== key) lastTable = { key, table: create() };
  return lastTable.table;
}

/**
 * Sets the operators of the graph's kernel, which a `RandomStream` must serve. They keep nothing between calls, so they can
 * be set anew at any bar.
 */
export function geneticOperators(graph: GenomeGraph, settings: GenomeSettings, customInputs: number): GeneticOperators {
  const { kernel, geneSet } = graph;
  const { functions } = kernel;
  const { maxSize, maxDepth, minInitialDepth, maxInitialDepth, preferredCrossoverNodes } = settings;
  const table = selectionTableOf(geneSet, settings, customInputs);
  table.bind(kernel);
  functions.bindLimits(maxSize, maxDepth, minInitialDepth, maxInitialDepth, preferredCrossoverNodes);
  functions.bindCreator(kernel.reserve('draft', 3 * maxSize).byteOffset, geneSet.numberOf(LITERAL_GENE) as number);

  const asking = (taken: TakenGenomes | undefined) => {
    if (taken) kernel.host.isTaken = (genome) => taken.has(genome);
    return taken ? Taken.Asked : Taken.None;
  };
  return {
    selection: table.selection,
    creator: {
      genome: (taken) => functions.createGenome(asking(taken)),
      attempt: () => functions.attemptGenome(),
      isDeepEnough: (genome) => graph.depth(genome) >= minInitialDepth,
    },
    mutation: { mutate: (genome, taken) => functions.mutateGenome(genome, asking(taken)) },
  };
}

/** Each kernel reserves address space, so all checks share one. */
let checkingKernel: Kernel | undefined;

/** Throws unless the settings can build `needed` different genomes. It disturbs no model: graph and stream are its own. */
export function assertGenomesCanBeBuilt(geneSet: GeneSet, settings: GenomeSettings, needed: number): void {
  checkingKernel ??= new Kernel();
  checkingKernel.clear();
  new RandomStream(0, 'selection check').serve(checkingKernel);
  const { selection, creator } = geneticOperators(new GenomeGraph(geneSet, checkingKernel), settings, 0);
  selection.assertCanBuild(needed);
  if (creator.isDeepEnough(creator.genome())) return;
  throw new AdaptiveMarketError(
    'CONFIG_GENE_SELECTION',
    `The genes selected in "genome.genes" do not reach ${settings.minInitialDepth} levels. Select genes that nest, such as "if_advice", or lower genome.minInitialDepth.`,
  );
}
