// The first step of `npm run generate`, which then builds and writes the API report.
import { writeFileSync } from 'node:fs';
import { GENERATED_FILES, generate } from './generators/index.js';

for (const path of GENERATED_FILES) writeFileSync(new URL(`../${path}`, import.meta.url), generate(path));
