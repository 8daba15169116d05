import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';

const FLAGS = [
  ['-O3', '--noAssert', '--runtime', 'stub', '--use', 'abort=', '--uncheckedBehavior', 'always'],
  ['--enable', 'simd,threads', '--importMemory', '--noExportMemory', '--sharedMemory'],
  ['--initialMemory', '1', '--maximumMemory', '65536'],
].flat();

/** The kernel shares a few files with src/, which AssemblyScript reads once their imports lose the `.js`. */
function readSource(name, folder) {
  try {
    return readFileSync(resolve(folder, name), 'utf8').replaceAll(".js';", "';").replaceAll('Number.isNaN', 'isNaN');
  } catch {
    return null;
  }
}

/** Compiles assembly/ and gives the text of src/core/kernel/binary.ts. */
export async function compileKernel(extraFlags = []) {
  // Node 20 does not inline one WebAssembly function into another, so the small ones are inlined here.
  binaryen.setAlwaysInlineMaxSize(64);
  let binary;
  const { error, stderr } = await asc.main(['assembly/index.ts', '--outFile', 'kernel.wasm', ...FLAGS, ...extraFlags], {
    readFile: readSource,
    writeFile: (name, contents) => {
      if (name.endsWith('.wasm')) binary = contents;
    },
  });
  if (error) throw new Error(`${error.message}\n${stderr}`);
  const base64 = Buffer.from(binary).toString('base64');
  return `// Compiled from assembly/ by \`npm run build:kernel\`. Do not edit.\nexport const KERNEL_BASE64: string =\n  '${base64}';\n`;
}
