import { readFile } from 'node:fs/promises';
import { AdaptiveMarketError } from '../../core/errors.js';
import { builtFile } from '../../node/built-file.js';

export interface AppFile {
  type: string;
  body: Uint8Array;
}

const FILES = [
  ['/', 'index.html', 'text/html'],
  ['/app.js', 'app.js', 'text/javascript'],
  ['/app.css', 'app.css', 'text/css'],
  ['/licences.txt', 'licences.txt', 'text/plain'],
];

/** As seen from `builtFile`. Built, that lies in dist/, beside the app's folder; in src/node/, it uses the last build. */
const FOLDER = import.meta.url?.endsWith('.ts') ? '../../dist/dashboard/' : './dashboard/';

/** The browser app, by path. These are all the files that the server ever reads. */
export async function readAppFiles(): Promise<Map<string, AppFile>> {
  const read = async ([path, name, type]: string[]) => {
    const body = await readFile(builtFile(FOLDER + name) ?? '');
    return [path, { type, body }] as const;
  };
  try {
    return new Map(await Promise.all(FILES.map(read)));
  } catch (cause) {
    throw new AdaptiveMarketError(
      'DASHBOARD_APP_MISSING',
      "The dashboard's files are not in dist/dashboard. Install the package again, keep it out of your bundle, or in a checkout run `npm run build`.",
      { cause },
    );
  }
}
