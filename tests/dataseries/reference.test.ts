import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { seriesReference } from '../../scripts/generate-series-reference.js';

test('docs/series.md is current (run `npx tsx scripts/generate-series-reference.ts`)', () => {
  expect(readFileSync(new URL('../../docs/series.md', import.meta.url), 'utf8')).toBe(seriesReference());
});
