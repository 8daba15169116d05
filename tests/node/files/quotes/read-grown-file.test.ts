import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readGrownQuotes } from '../../../../src/node/files/quotes/read-grown-file.js';
import { readQuotes } from '../../../../src/node.js';
import { dailyBars } from '../../../support/bars.js';
import { csvOf } from '../../../support/quote-rows.js';
import { scratchFolder } from '../../../support/scratch-folder.js';

const bars = dailyBars(6500);
const text = (series) => `Some title\n${csvOf(series)}`;

async function readAgain(later, { options = {}, lastTime = bars[6399].time } = {}) {
  const path = join(scratchFolder(), 'q.csv');
  writeFileSync(path, text(bars.slice(0, 6400)));
  const { mark } = await readGrownQuotes(path, {});
  writeFileSync(path, later);
  const [part, whole] = [await readGrownQuotes(path, options, { mark, lastTime }), await readQuotes(path, options)];
  expect([part.bars, part.warnings, part.layout]).toEqual([
    whole.bars.slice(-part.bars.length),
    whole.warnings,
    whole.layout,
  ]);
  return part;
}

it('reads only the end of a file that has grown, with the same bars and warnings', async () => {
  const { bars: read, warnings } = await readAgain(text(bars).slice(0, -12));
  expect(warnings).toHaveLength(2);
  expect(read.length).toBeLessThan(500);
});

it.each([
  ['an old row has changed', text(bars.with(3000, { ...bars[3000], volume: 1000 })), {}],
  ['a new row needs a warning', text(bars.with(6450, { ...bars[6450], high: 1 })), {}],
  ['the options are others', text(bars), { options: { columns: { volume: null } } }],
  ['the model is further back', text(bars), { lastTime: bars[5000].time }],
])('reads all of it when %s', async (_, later, more) => {
  expect((await readAgain(later, more)).bars).toHaveLength(6500);
});
