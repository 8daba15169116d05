import * as z from 'zod/mini';
import { AdaptiveMarketError, damaged, messageOf } from '../../core/errors.js';
import { optional } from '../../core/schema.js';
import { inEnglish } from '../../core/validate.js';
import { engineState } from '../../engine/agent-engine.js';
import { barCycleState } from '../bar-cycle.js';
import { checkExtensions, type Extensions } from '../extensions.js';
import { portfolioCycleState } from '../portfolio/portfolio-cycle.js';
import { unpackSnapshot } from './container.js';
import { migrate } from './migrate.js';

/** Settings are checked by the constructor that takes them. */
const settings = z.looseObject({ seed: z.int() });

const modelDocument = z.strictObject({
  kind: z.literal('model'),
  settings,
  /** The names of the user's own genes. */
  genes: z.array(z.string()),
  pipeline: barCycleState,
  engine: engineState,
});

const ensembleDocument = z.strictObject({
  kind: z.literal('ensemble'),
  settings,
  memberFilter: z.looseObject({}),
  genes: z.array(z.string()),
  pipeline: barCycleState,
  /** Their settings and genes follow from the ensemble's. */
  members: z.array(z.strictObject({ pipeline: barCycleState, engine: engineState })).check(z.minLength(1)),
});

const portfolioDocument = z.strictObject({
  kind: z.literal('portfolio'),
  settings,
  genes: z.array(z.string()),
  cycle: portfolioCycleState,
});

/** `files` belongs to the command, which notes there where the quotes and the export are. `layout` is the dashboard's. */
const notes = { files: optional(z.unknown()), layout: optional(z.string()) };
const snapshotDocument = z.discriminatedUnion('kind', [
  z.strictObject({ ...modelDocument.shape, ...notes }),
  z.strictObject({ ...ensembleDocument.shape, ...notes }),
  z.strictObject({ ...portfolioDocument.shape, ...notes }),
]);

export type ModelDocument = z.infer<typeof modelDocument>;
export type EnsembleDocument = z.infer<typeof ensembleDocument>;
export type PortfolioDocument = z.infer<typeof portfolioDocument>;
export type SnapshotDocument = z.infer<typeof snapshotDocument>;

/** Reads a snapshot by its version, migrates it to the present one, and then checks it. It keeps `bytes`. */
export function readDocument(bytes: Uint8Array): SnapshotDocument {
  const document = migrate(unpackSnapshot(bytes));
  const result = snapshotDocument.safeParse(document, { error: inEnglish });
  if (result.success) return result.data;
  throw damaged(`"${result.error.issues[0].path.map(String).join('.') || 'document'}" is not valid`, result.error);
}

export function wrongKind({ kind }: SnapshotDocument): AdaptiveMarketError {
  const remedy = {
    model: 'a single model. Use Model.restore',
    ensemble: 'an ensemble. Use Ensemble.restore',
    portfolio: 'a portfolio. Use Portfolio.restore',
  }[kind];
  return new AdaptiveMarketError('SNAPSHOT_WRONG_KIND', `The snapshot holds ${remedy}.`);
}

/**
 * Exactly the genes that the model was made with. One that no rule uses at present is needed too, and a further one is
 * left out, since either would change the rules that are yet to be born.
 */
function extensionsFor({ genes: names }: SnapshotDocument, extensions: Extensions | undefined): Extensions {
  const { genes = [], series } = checkExtensions(extensions);
  const missing = names.filter((name) => !genes.some((gene) => gene?.name === name));
  if (missing.length === 0) return { genes: genes.filter((gene) => names.includes(gene?.name)), series };
  throw new AdaptiveMarketError(
    'SNAPSHOT_GENE_MISSING',
    `The model was made with genes that were not given: ${missing.map((name) => JSON.stringify(name)).join(', ')}. Pass their definitions in "genes", or load their plug-in (--plugin).`,
  );
}

/** Whatever goes wrong in `build` is the document's fault, unless it is about the caller's own definitions. */
export function rebuild<Result>(
  document: SnapshotDocument,
  given: Extensions | undefined,
  build: (extensions: Extensions) => Result,
): Result {
  const extensions = extensionsFor(document, given);
  try {
    return build(extensions);
  } catch (error) {
    if (
      error instanceof AdaptiveMarketError &&
      /^(SNAPSHOT_|GENE_(INVALID|DUPLICATE)|SERIES_INVALID_DEFINITION)/.test(error.code)
    )
      throw error;
    throw damaged(`its parts do not fit together (${messageOf(error).replace(/\.$/, '')})`, error);
  }
}
