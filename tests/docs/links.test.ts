import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { linksOf, pages, readPage } from '../support/manual.js';
import { ROOT } from '../support/user-project.js';

/** As GitHub names them. */
const anchorsOf = ({ prose }) =>
  [...prose.matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test('every relative link and anchor resolves', () => {
  const links = pages.flatMap(linksOf);
  const isBroken = ({ file, anchor }) =>
    !existsSync(join(ROOT, file)) || (anchor !== undefined && !anchorsOf(readPage(file)).includes(anchor));
  expect(links.length).toBeGreaterThan(pages.length);
  expect(links.filter(isBroken)).toEqual([]);
});

test('the README leads to every page of docs/', () => {
  const linked = linksOf(readPage('README.md')).map(({ file }) => file);
  expect(pages.map(({ path }) => path).filter((path) => dirname(path) === 'docs' && !linked.includes(path))).toEqual(
    [],
  );
});

test('commands are written with npx, so that they work as typed after a local install', () => {
  const blocks = pages.flatMap(({ blocks }) => blocks).filter(({ language }) => language === 'sh');
  expect(blocks.filter(({ code }) => /(^|\| )adaptive-market /m.test(code)).map(({ place }) => place)).toEqual([]);
});
