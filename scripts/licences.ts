import { readdir, readFile } from 'node:fs/promises';
import type { Metafile } from 'esbuild';

async function licenceOf(library: string): Promise<string> {
  const folder = `node_modules/${library}`;
  const name = (await readdir(folder)).find((file) => /^licen[cs]e/i.test(file));
  if (!name) throw new Error(`${library} is bundled, but has no licence file.`);
  return `${library}\n\n${await readFile(`${folder}/${name}`, 'utf8')}`;
}

/** The licences of the libraries in a bundle, as one text. */
export async function licencesOf(metafile: Metafile): Promise<string> {
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
  const libraries = new Set(inputs.flatMap((path) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []));
  const licences = await Promise.all([...libraries].sort().map(licenceOf));
  return licences.join(`\n${'-'.repeat(80)}\n`);
}
