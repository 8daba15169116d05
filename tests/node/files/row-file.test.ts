import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { RowFile } from '../../../src/node/files/row-file.js';
import { scratchFolder } from '../../support/scratch-folder.js';
import { thrownCode } from '../../support/snapshots.js';

const HEADER = 'Bar,Value\n';
const SAVED = `${HEADER}8,a\n9,b\n`;
const COMING = '10,c\n11,d\n';

function resumed(content, pieces = [COMING]) {
  const path = join(scratchFolder(), 'out.csv');
  writeFileSync(path, content);
  const file = RowFile.resume({ path, lastBar: 9, lastRow: '9,b' }, HEADER);
  for (const piece of pieces) file.append(piece);
  file.dropLeftover();
  file.close();
  return readFileSync(path, 'utf8');
}

describe('RowFile', () => {
  it('ends the same wherever an earlier write was cut off', () => {
    for (let length = 0; length <= COMING.length; length++)
      expect(resumed(SAVED + COMING.slice(0, length), ['10,c\n', '11,d\n'])).toBe(SAVED + COMING);
  });

  it.each([
    ['other rows from a killed run', `${SAVED}10,c\n11,x\n12,y\n`],
    ['many rows from a killed run', `${SAVED}${COMING}${'12,e\n'.repeat(40_000)}`],
    ['zeros from a power cut', `${SAVED}1\0\0\0\0`],
    ['a blank last line', `${SAVED}\n`],
    ['no last line end', SAVED.trimEnd()],
  ])('goes on in a file with %s', (_, content) => {
    expect(resumed(content)).toBe(SAVED + COMING);
  });

  it('keeps what an editor did above the last row', () => {
    for (const content of [HEADER, `${HEADER}9,b\n`, `\uFEFF${SAVED.replaceAll('\n', '\r\n')}`])
      expect(resumed(content)).toBe(content + COMING);
  });

  it.each([
    ["another model's rows", `${HEADER}8,x\n9,y\n10,z\n`, 'EXPORT_CHANGED'],
    ['rows missing at the end', `${HEADER}8,a\n`, 'EXPORT_CHANGED'],
    ['a note at the end', `${SAVED}my note\n`, 'EXPORT_CHANGED'],
    ['a note after a blank line', `${SAVED}\nmy note\n`, 'EXPORT_CHANGED'],
    ['a cell added to the last row', `${HEADER}9,b,note\n`, 'EXPORT_CHANGED'],
    ['other columns', 'Bar,Value,More\n', 'EXPORT_COLUMNS_DIFFER'],
  ])('refuses a file with %s', (_, content, code) => {
    expect(thrownCode(() => resumed(content))).toBe(code);
  });
});
