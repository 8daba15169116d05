import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

test('the committed kernel is what assembly/ compiles to; if not, run npm run build:kernel', () => {
  const script =
    "import { compileKernel } from './scripts/compile-kernel.mjs'; process.stdout.write(await compileKernel());";
  const compiled = execFileSync(process.execPath, ['--input-type=module', '--eval', script], { encoding: 'utf8' });
  expect(readFileSync('src/core/kernel/binary.ts', 'utf8').replaceAll('\r', '')).toBe(compiled);
});
