import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { geneReference } from './gene-reference.js';
import { quoteOptionsType } from './quote-options.js';
import { seriesReference } from './series-reference.js';
import { seriesTypes } from './series-types.js';
import { settingsJsonSchema, settingsReference, settingsTypes } from './settings.js';

const BIOME = createRequire(import.meta.url).resolve('@biomejs/biome/bin/biome');

const GENERATORS: Record<string, () => string> = {
  'docs/genes.md': geneReference,
  'docs/series.md': seriesReference,
  'docs/settings.md': settingsReference,
  'settings.schema.json': settingsJsonSchema,
  'src/dataseries/built-in-series.generated.ts': seriesTypes,
  'src/model/settings.generated.ts': settingsTypes,
  'src/quotes/options.generated.ts': quoteOptionsType,
};

export const GENERATED_FILES = Object.keys(GENERATORS);

/** What a generated file should hold, formatted as the linter wants it. */
export function generate(path: string): string {
  const input = GENERATORS[path]();
  if (path.endsWith('.json')) return input;
  return execFileSync(process.execPath, [BIOME, 'format', `--stdin-file-path=${path}`], { input, encoding: 'utf8' });
}
