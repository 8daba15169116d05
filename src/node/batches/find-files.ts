import { readdir, stat } from 'node:fs/promises';
import { join, parse, resolve, sep } from 'node:path';
import { AdaptiveMarketError } from '../../core/errors.js';
import { nameOfPath } from '../files/quotes/quote-text.js';

const QUOTE_EXTENSIONS = ['csv', 'tsv', 'txt', 'prn', 'asc', 'dat'];
const WILDCARD = /[*?]/;

async function kindOf(path: string): Promise<'folder' | 'file' | undefined> {
  const stats = await stat(path).catch(() => undefined);
  return stats && (stats.isDirectory() ? 'folder' : 'file');
}

/** Sorted by code unit, so that neither the file system nor the locale decides the order of the rows. */
async function namesIn(folder: string): Promise<string[]> {
  return (await readdir(folder || '.').catch(() => [])).sort();
}

/** Goes back only to the last star, so that no pattern takes long. On Windows, case does not count. */
function matches(pattern: string, name: string): boolean {
  if (name.startsWith('.') && !pattern.startsWith('.')) return false;
  const [wanted, given] = [pattern, name].map((text) => [...(sep === '\\' ? text.toLowerCase() : text)]);
  let [next, star, afterStar] = [0, -1, 0];
  for (let index = 0; index < given.length; ) {
    if (wanted[next] === '*') [star, afterStar] = [next++, index];
    else if (wanted[next] === '?' || wanted[next] === given[index]) [next, index] = [next + 1, index + 1];
    else if (star >= 0) [next, index] = [star + 1, ++afterStar];
    else return false;
  }
  return wanted.slice(next).every((character) => character === '*');
}

async function expandWildcards(pattern: string): Promise<string[]> {
  const { root } = parse(pattern);
  let paths = [root];
  for (const part of pattern.slice(root.length).split(sep === '\\' ? /[\\/]/ : '/')) {
    const found = paths.map(async (folder) => {
      const names = WILDCARD.test(part) ? (await namesIn(folder)).filter((name) => matches(part, name)) : [part];
      return names.map((name) => join(folder, name));
    });
    paths = (await Promise.all(found)).flat();
  }
  return paths;
}

async function quoteFilesIn(folder: string): Promise<string[]> {
  const isQuoteFile = (name: string) => QUOTE_EXTENSIONS.includes(parse(name).ext.slice(1).toLowerCase());
  const names = (await namesIn(folder)).filter((name) => !name.startsWith('.') && isQuoteFile(name));
  return names.map((name) => join(folder, name));
}

async function filesOf(input: string): Promise<string[]> {
  const kind = await kindOf(input);
  // A missing file stays in the list, to fail its own jobs.
  if (kind === 'file' || (kind === undefined && !WILDCARD.test(input))) return [input];
  const candidates = await (kind === 'folder' ? quoteFilesIn(input) : expandWildcards(input));
  const kinds = await Promise.all(candidates.map(kindOf));
  const files = candidates.filter((_, index) => kinds[index] === 'file');
  if (files.length > 0) return files;
  const problem =
    kind === 'folder'
      ? `no file in this folder ends in .${QUOTE_EXTENSIONS.join(', .')}. Name the files with a wildcard.`
      : 'no file matches. Check the path.';
  throw new AdaptiveMarketError('BATCH_NO_FILES', `${nameOfPath(input)}: ${problem}`);
}

/** The files that paths, folders and wildcards stand for, in the order given, and each once. */
export async function findFiles(inputs: readonly string[]): Promise<string[]> {
  const files = new Map<string, string>();
  for (const input of inputs) {
    for (const file of await filesOf(input)) if (!files.has(resolve(file))) files.set(resolve(file), file);
  }
  return [...files.values()];
}
