import { execFile, spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';

const run = promisify(execFile);
const succeeds = (program, ...args) => spawnSync(program, args).status === 0;

/** nbclient brings the two packages used below. Debian's is for its own Python, which need not be the first on PATH. */
const findPython = () => ['python3', '/usr/bin/python3'].find((python) => succeeds(python, '-c', 'import nbclient'));

const KERNEL = {
  argv: ['deno', 'jupyter', '--kernel', '--conn', '{connection_file}'],
  display_name: 'Deno',
  language: 'typescript',
};

// Deno's kernel may call itself idle before it has sent a cell's output, which nbclient then drops. So read it all at the end.
const EXECUTE = `
import json, queue, sys, nbformat
from jupyter_client.manager import run_kernel
notebook = nbformat.read(sys.argv[1], as_version=4)
nbformat.validate(notebook)
outputs = {}
with run_kernel(kernel_name=notebook.metadata.kernelspec.name) as kernel:
    for cell in notebook.cells:
        if cell.cell_type == "code":
            reply = kernel.execute(cell.source, reply=True, timeout=200)
            assert reply["content"]["status"] == "ok", reply["content"]
            outputs[reply["parent_header"]["msg_id"]] = []
    try:
        while message := kernel.get_iopub_msg(timeout=3):
            if message["msg_type"] in ("execute_result", "display_data", "stream"):
                outputs[message["parent_header"]["msg_id"]].append(message["content"])
    except queue.Empty:
        print(json.dumps(list(outputs.values())))`;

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
  // `deno jupyter --install` ignores JUPYTER_DATA_DIR, and would write into the home folder.
  const kernel = join(JUPYTER_DATA_DIR, 'kernels', 'deno');
  mkdirSync(kernel, { recursive: true });
  writeFileSync(join(kernel, 'kernel.json'), JSON.stringify(KERNEL));
  return JSON.parse((await run(findPython(), ['-c', EXECUTE, path], options)).stdout);
}
