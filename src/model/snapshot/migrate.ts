import { AdaptiveMarketError, damaged } from '../../core/errors.js';
import { format1To2 } from './migrations/format-1-to-2.js';
import { format2To3 } from './migrations/format-2-to-3.js';

/** A document as it was decoded, and the format that it was saved in. */
export interface StoredDocument {
  version: number;
  document: unknown;
}

/**
 * Turns a document of one format into one of the next. It has no schema to lean on and imports no live default: it
 * writes out, as literal values, the settings and state that keep the old behaviour. Once released, it never changes.
 */
export type Migration = (document: unknown) => unknown;

/** The first turns format 1 into format 2, and so on. */
const MIGRATIONS: readonly Migration[] = [format1To2, format2To3];

export const FORMAT_VERSION = MIGRATIONS.length + 1;

/** The document in the present format, not yet checked. */
export function migrate({ version, document }: StoredDocument, migrations = MIGRATIONS): unknown {
  try {
    return migrations.slice(version - 1).reduce((older, step) => step(older), document);
  } catch (error) {
    throw error instanceof AdaptiveMarketError ? error : damaged(`it is not a document of format ${version}`, error);
  }
}
