import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { ROOT } from './user-project.js';

const FENCED_BLOCK = /^ *```(\w*)\n(.*?)^ *```$/gms;

const markdownIn = (folder) =>
  readdirSync(join(ROOT, folder))
    .filter((name) => name.endsWith('.md') && !name.endsWith('.api.md'))
    .map((name) => join(folder, name));

/** A Markdown file's fenced blocks, and the text around them. */
export function readPage(path) {
  const text = readFileSync(join(ROOT, path), 'utf8').replaceAll('\r', '');
  const blocks = [...text.matchAll(FENCED_BLOCK)].map(({ 1: language, 2: code, index }) => ({
    language,
    code,
    // As in "Save this as `settings.json`:", just above the block.
    fileName: text.slice(0, index).match(/ as `([\w.]+)`:\n\n$/)?.[1],
    place: `${path}:${text.slice(0, index).split('\n').length}`,
  }));
  return { path, blocks, prose: text.replace(FENCED_BLOCK, '') };
}

export const pages = ['.', 'docs', 'examples'].flatMap(markdownIn).map(readPage);

/** A page's relative links, with paths from the project's root. */
export const linksOf = ({ path, prose }) =>
  [...prose.replace(/`[^`\n]*`/g, '').matchAll(/\]\(([^)\s]+)\)/g)]
    .map(([, target]) => target)
    .filter((target) => !/^[a-z]+:/.test(target))
    .map((target) => {
      const [file, anchor] = target.split('#');
      return { from: path, file: file ? posix.join(dirname(path), file) : path, anchor };
    });
