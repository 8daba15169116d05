import { writeFile } from 'node:fs/promises';
import { build } from 'esbuild';
import manifest from '../package.json' with { type: 'json' };
import { keepConstants } from './keep-constants.js';
import { licencesOf } from './licences.js';

const TARGET = 'dist/stepping-program';
/** Every start needs these. The rest are loaded from their packages when a file or a terminal calls for them. */
const BUNDLED = ['commander', 'pure-rand', 'simple-statistics', 'zod'];

/** Bundles `run`, `update` and `portfolio` into one file, since finding and compiling some 150 takes longer than an update. */
export async function buildSteppingProgram(): Promise<void> {
  const { outputFiles, metafile } = await build({
    entryPoints: ['src/cli/stepping-program.ts'],
    outfile: `${TARGET}.cjs`,
    bundle: true,
    external: Object.keys(manifest.dependencies).filter((name) => !BUNDLED.includes(name)),
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    // A script that is compiled from a cache has no `import()`.
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'importMetaUrl' },
    banner: { js: '"use strict";\nconst importMetaUrl = require("node:url").pathToFileURL(__filename).href;' },
    metafile: true,
    write: false,
  });
  await writeFile(`${TARGET}.cjs`, keepConstants(outputFiles[0].text));
  await writeFile(`${TARGET}.licences.txt`, await licencesOf(metafile));
}
