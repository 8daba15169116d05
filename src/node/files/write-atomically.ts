import { realpathSync } from 'node:fs';
import { type FileHandle, open, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { AdaptiveMarketError } from '../../core/errors.js';
import { fileError } from './file-error.js';
import { newSideFile, sweepSideFiles } from './side-files.js';

type Content = string | Uint8Array | Uint8Array[];

const SMALL_BYTES = 1024 * 1024;
const LONGEST_WRITE = 256 * 1024 * 1024;

/** The last write that was begun to each path, so that a slow earlier one cannot land on top of a later one. */
const latestWrites = new Map<string, Promise<void>>();

/** The absolute path behind any symbolic links, as far as it exists. */
export function realPathOf(path: string): string {
  const absolute = resolve(path);
  try {
    return realpathSync(absolute);
  } catch {
    return dirname(absolute) === absolute ? absolute : join(realPathOf(dirname(absolute)), basename(absolute));
  }
}

/** The file that a write to `path` replaces: behind any symbolic link, and never a folder or a device. */
export async function targetOf(path: string): Promise<{ target: string; mode: number | undefined }> {
  const status = await stat(path).catch(() => undefined);
  if (!status || status.isFile()) return { target: realPathOf(path), mode: status && status.mode & 0o777 };
  throw new AdaptiveMarketError(
    'FILE_UNWRITABLE',
    `Cannot write ${path}: it is ${status.isDirectory() ? 'a folder' : 'not an ordinary file'}. Name a file.`,
  );
}

/** Makes a rename last through a power cut. Windows and some network drives cannot, and the file is whole either way. */
export async function syncFolder(path: string): Promise<void> {
  const folder = await open(path).catch(() => undefined);
  await folder?.sync().catch(() => {});
  await folder?.close();
}

/** Each write takes a turn of the event loop, which a running model gives only now and then. */
function* joinSmall(pieces: readonly Uint8Array[]): Generator<Uint8Array> {
  const small: Uint8Array[] = [];
  for (const piece of pieces) {
    if (piece.length < SMALL_BYTES) small.push(piece);
    else yield* [Buffer.concat(small.splice(0)), piece];
  }
  yield Buffer.concat(small);
}

/** `writeFile` would take a turn for every 512 KiB. */
async function writeAll(file: FileHandle, piece: Uint8Array | string): Promise<void> {
  const bytes = typeof piece === 'string' ? Buffer.from(piece) : piece;
  for (let at = 0; at < bytes.length; ) at += (await file.write(bytes.subarray(at, at + LONGEST_WRITE))).bytesWritten;
}

async function replace(path: string, content: Content): Promise<void> {
  const { target, mode } = await targetOf(path);
  await sweepSideFiles(target, 'tmp').catch(() => {});
  const temporary = newSideFile(target, 'tmp');
  const file = await open(temporary, 'wx', mode);
  try {
    try {
      // The mask for new files may have taken away from the mode. Not every file system has modes.
      if (mode !== undefined) await file.chmod(mode).catch(() => {});
      for (const piece of Array.isArray(content) ? joinSmall(content) : [content]) await writeAll(file, piece);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
  await syncFolder(dirname(target));
}

/** Writes a new file, syncs it and renames it, so that `path` holds the old content or the new at every moment. */
export async function writeAtomically(path: string, content: Content): Promise<void> {
  const absolute = resolve(path);
  const start = () => replace(absolute, content);
  const write = (latestWrites.get(absolute) ?? Promise.resolve()).then(start, start);
  latestWrites.set(absolute, write);
  try {
    await write;
  } catch (error) {
    throw fileError('write', path, error);
  } finally {
    if (latestWrites.get(absolute) === write) latestWrites.delete(absolute);
  }
}

/** Writes a file that must not exist yet. */
export async function writeNewFile(path: string, content: string): Promise<void> {
  await writeFile(path, content, { flag: 'wx' }).catch((error) => Promise.reject(fileError('write', path, error)));
}
