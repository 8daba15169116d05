import { readdir, readFile, writeFile } from 'node:fs/promises';
import { build } from 'esbuild';

const SOURCE = 'src/dashboard/app';
const TARGET = 'dist/dashboard';

async function licenceOf(library: string): Promise<string> {
  const folder = `node_modules/${library}`;
  const name = (await readdir(folder)).find((file) => /^licen[cs]e/i.test(file));
  if (!name) throw new Error(`${library} is bundled into the dashboard, but has no licence file.`);
  return `${library}\n\n${await readFile(`${folder}/${name}`, 'utf8')}`;
}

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
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
  const libraries = new Set(inputs.flatMap((path) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []));
  const licences = await Promise.all([...libraries].sort().map(licenceOf));
  await writeFile(`${TARGET}/licences.txt`, licences.join(`\n${'-'.repeat(80)}\n`));
}
