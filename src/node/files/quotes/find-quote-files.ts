import { createReadStream } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { AdaptiveMarketError } from '../../../core/errors.js';
import { listQuoted } from '../../../quotes/reading.js';
import type { QuoteWarning } from '../../../quotes/warnings.js';
import { findFiles } from '../../batches/find-files.js';
import { realPathOf } from '../real-path.js';
import { nameOfPath } from './quote-text.js';

const EXPORT_START = 'Bar,Date,Time,Symbol,security.';
const NOTES = /^(?:readme|licen[cs]e)\.txt$/i;
const NAMES_LISTED = 20;

async function isExport(file: string): Promise<boolean> {
  const start = await text(createReadStream(file, { end: 64 })).catch(() => '');
  return start.replace(/^\uFEFF/, '').startsWith(EXPORT_START);
}

/** The files that paths, folders and wildcards stand for, less a portfolio's own. A folder tells what else it holds. */
export async function findQuoteFiles(
  sources: readonly string[],
  outputs: readonly string[],
  warn: (warning: QuoteWarning) => void,
): Promise<string[]> {
  const matches = await findFiles(sources).catch((error) => {
    throw error instanceof AdaptiveMarketError ? new AdaptiveMarketError('QUOTE_NO_FILES', error.message) : error;
  });
  const isNote = (file: string) => NOTES.test(basename(file)) && !sources.includes(file) && matches.length > 1;
  const found = matches.filter((file) => !isNote(file));
  const written = outputs.map(realPathOf);
  const files: string[] = [];
  // One that is named may be a pipe, which can be read only once.
  for (const file of found)
    if (sources.includes(file) || !(written.includes(realPathOf(file)) || (await isExport(file)))) files.push(file);
  if (files.length === 0)
    throw new AdaptiveMarketError('QUOTE_NO_FILES', "The only files are the portfolio's own output. Name quote files.");

  const seen = new Set([...found, ...sources].map((file) => resolve(file)));
  // A saved portfolio has a lock and copies beside it, whose names start with its own.
  const isOwn = (path: string) => written.some((output) => realPathOf(path).startsWith(output));
  for (const folder of sources.filter((source) => !found.includes(source))) {
    const names = (await readdir(folder).catch(() => [])).filter((name) => !/^(?:\.|~\$)/.test(name)).sort();
    const passed = names.filter((name) => !seen.has(resolve(folder, name)) && !isOwn(join(folder, name)));
    if (passed.length === 0) continue;
    const message = `${nameOfPath(folder)}: Passed over ${listQuoted(passed, NAMES_LISTED)}, since only a folder's own text files of quotes are read. To read others, name them, or use a wildcard.`;
    warn({ code: 'QUOTE_FILES_SKIPPED', message, count: passed.length, lines: [] });
  }
  return files;
}
