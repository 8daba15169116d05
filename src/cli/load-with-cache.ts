import { createRequire } from 'node:module';

const CHECKSUM_BYTES = 4;

function readIfThere(path: string): Buffer | undefined {
  try {
    return process.getBuiltinModule('node:fs').readFileSync(path);
  } catch {
    return undefined;
  }
}

/**
 * Runs a CommonJS file, with the code that V8 compiled for it last time if `cachePath` has that. Call `keep` once the
 * work is done, so that the next start finds every function that this one used.
 *
 * V8 checks its own version and flags, but of the source only the length, and damaged code could crash it. So the cache
 * starts with a checksum of the source and itself. That also catches a write that was cut short, or two that crossed.
 */
export function loadWithCache<Exports>(path: string, cachePath: string): { exports: Exports; keep(): void } {
  // Not imported, which `--version` would have to wait for.
  const { readFileSync, writeFileSync } = process.getBuiltinModule('node:fs');
  const { Script } = process.getBuiltinModule('node:vm');
  const { crc32 } = process.getBuiltinModule('node:zlib');
  const source = readFileSync(path);
  const checksumOf = (code: Buffer) => crc32(code, crc32(source, crc32(`${process.version} ${process.arch}`)));
  const isWanted = !process.env.NODE_DISABLE_COMPILE_CACHE;
  const cache = isWanted ? readIfThere(cachePath) : undefined;
  const code = cache?.subarray(CHECKSUM_BYTES);
  const cachedData = code?.length && cache?.readUInt32LE() === checksumOf(code) ? code : undefined;
  const script = new Script(`(function (module, require, __filename) {${source}\n})`, { filename: path, cachedData });
  const loaded = { exports: {} as Exports };
  script.runInThisContext()(loaded, createRequire(path), path);
  return {
    exports: loaded.exports,
    keep() {
      if (!isWanted || (cachedData && !script.cachedDataRejected)) return;
      try {
        // Where the folder is not ours to write in, this fails before the costly part.
        writeFileSync(cachePath, '');
        const compiled = script.createCachedData();
        const checksum = Buffer.alloc(CHECKSUM_BYTES);
        checksum.writeUInt32LE(checksumOf(compiled));
        writeFileSync(cachePath, Buffer.concat([checksum, compiled]));
      } catch {
        // The next start compiles again.
      }
    },
  };
}
