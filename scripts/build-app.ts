import { writeFile } from 'node:fs/promises';
import { build } from 'esbuild';
import { licencesOf } from './licences.js';

const SOURCE = 'src/dashboard/app';
const TARGET = 'dist/dashboard';

/** Bundles the dashboard's page with all that it needs, and the licences of the libraries in it. */
export async function buildApp(): Promise<void> {
  const { metafile } = await build({
    entryPoints: [
      { in: `${SOURCE}/index.html`, out: 'index' },
      { in: `${SOURCE}/main.tsx`, out: 'app' },
      { in: `${SOURCE}/styles/app.css`, out: 'app' },
    ],
    outdir: TARGET,
    loader: { '.html': 'copy' },
    target: 'es2022',
    bundle: true,
    minify: true,
    legalComments: 'none',
    metafile: true,
  });
  await writeFile(`${TARGET}/licences.txt`, await licencesOf(metafile));
}
