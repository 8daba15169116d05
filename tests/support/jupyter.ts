import { execFile, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';

const run = promisify(execFile);
const succeeds = (program, ...args) => spawnSync(program, args).status === 0;

/** Debian's packages are for its own Python, which need not be the first on PATH. */
const findPython = () => ['python3', '/usr/bin/python3'].find((python) => succeeds(python, '-c', 'import nbclient'));

const EXECUTE = `
import json, sys, nbclient, nbformat
notebook = nbformat.read(sys.argv[1], as_version=4)
nbformat.validate(notebook)
nbclient.NotebookClient(notebook, timeout=200).execute()
print(json.dumps([cell.outputs for cell in notebook.cells if cell.cell_type == "code"]))`;

/** Whether to skip the tests that need Deno's Jupyter kernel. With CI set, its absence is a failure. */
export function lacksJupyter() {
  if (succeeds('deno', '--version') && findPython()) return false;
  const notice = "Deno is not on PATH, or Python's nbclient is not installed.";
  if (process.env.CI) throw new Error(notice);
  console.warn(`${notice} The tests that need them are skipped.`);
  return true;
}

/** The outputs of each code cell. The kernel is installed in the folder, and a cell that fails rejects. */
export async function runNotebook(folder, path) {
  const [JUPYTER_DATA_DIR, DENO_DIR] = ['jupyter', 'deno'].map((name) => join(folder, `.${name}`));
  const env = { ...process.env, JUPYTER_DATA_DIR, DENO_DIR, DENO_NO_UPDATE_CHECK: '1', NO_COLOR: '1' };
  const options = { cwd: folder, env, maxBuffer: 2 ** 26 };
  await run('deno', ['jupyter', '--install'], options);
  return JSON.parse((await run(findPython(), ['-c', EXECUTE, path], options)).stdout);
}
