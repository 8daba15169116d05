import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import asc from 'assemblyscript/asc';

const FLAGS = [
  ['-O3', '--noAssert', '--runtime', 'stub', '--use', 'abort=', '--uncheckedBehavior', 'always'],
  ['--enable', 'simd,threads', '--importMemory', '--noExportMemory', '--sharedMemory'],
  // That warning is of vectors in the exports of a file, none of which is the kernel's.
  ['--disableWarning', '112'],
  ['--initialMemory', '1', '--maximumMemory', '65536'],
].flat();

/** Files of src/ that the kernel has a version of its own of, under the same name in assembly/stand-ins/. */
const STOOD_IN = /^src\/(?:core\/kernel|genome\/inputs)\/(portable|gene-inputs|market-tapes)\.ts$/;

/** The kernel shares some files with src/. These few changes make them AssemblyScript. */
function readSource(name, folder) {
  const standIn = STOOD_IN.exec(name)?.[1];
  if (standIn) return `export * from '../../../assembly/stand-ins/${standIn}';`;
  try {
    return readFileSync(resolve(folder, name), 'utf8')
      .replaceAll(".js';", "';")
      .replace(/^import .*$/gm, (line) => line.replaceAll('type ', ''))
      .replace(/@inline\s+\*\//g, '*/ @inline')
      .replaceAll('Number.isNaN', 'isNaN')
      .replaceAll('Number.NaN', 'NaN');
  } catch {
    return null;
  }
}

/** Compiles assembly/ and gives the text of src/core/kernel/binary.ts. */
export async function compileKernel(extraFlags = []) {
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
