import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { GENERATED_FILES, generate } from '../../scripts/generators/index.js';

test.each(GENERATED_FILES)('%s is current (run `npm run generate`)', (path) => {
  expect(readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8')).toBe(generate(path));
});
