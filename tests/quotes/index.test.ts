import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { dailyBars } from '../support/bars.js';
import { csvOf } from '../support/quote-rows.js';

it('bundles for a browser, and reads CSV with nothing but what a page has', async () => {
  const { outputFiles, warnings } = await build({
    entryPoints: ['src/quotes/index.ts'],
    ...{ platform: 'browser', format: 'iife', globalName: 'quotes', bundle: true, write: false },
  });
  const { parseQuotes } = runInNewContext(`${outputFiles[0].text}; quotes`, { TextDecoder });
  const bars = dailyBars(5);
  expect([warnings, JSON.parse(JSON.stringify((await parseQuotes(csvOf(bars))).bars))]).toEqual([[], bars]);
});
