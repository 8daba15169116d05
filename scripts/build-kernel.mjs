// Usage: npm run build:kernel. With `-- --debug`, functions keep their names for a profiler; do not commit that.
import { writeFileSync } from 'node:fs';
import { compileKernel } from './compile-kernel.mjs';

writeFileSync('src/core/kernel/binary.ts', await compileKernel(process.argv.slice(2)));
