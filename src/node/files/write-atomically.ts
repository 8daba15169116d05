import { type FileHandle, stat, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { AdaptiveMarketError } from '../../core/errors.js';
import { keepDraftAside, publishDraft, startDraft } from './draft.js';
import { fileError } from './file-error.js';
import { systemCodeOf } from './quotes/quote-text.js';
import { realPathOf } from './real-path.js';
import { removeIfPossible, retryAccess } from './retry.js';

type Content = string | Uint8Array | Uint8Array[];

const SMALL_BYTES = 256 * 1024;
const LONGEST_WRITE = 256 * 1024 * 1024;

/** The last write that was begun to each path, so that a slow earlier one cannot land on top of a later one. */
const latestWrites = new Map<string, Promise<void>>();

/** The file that a write to `path` replaces: behind any symbolic link, and never a folder or a device. */
export async function targetOf(path: string): Promise<string> {
  const status = await stat(path).catch((error: unknown) => {
    if (systemCodeOf(error) === 'ELOOP') throw fileError('write', path, error);
  });
  if (!status || status.isFile()) return realPathOf(path);
  throw new AdaptiveMarketError(
    'FILE_UNWRITABLE',
    `Cannot write ${path}: it is ${status.isDirectory() ? 'a folder' : 'not an ordinary file'}. Name a file.`,
  );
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

async function writeDraft(target: string, content: Content): Promise<string> {
  const { path, file } = await startDraft(target);
  try {
    try {
      for (const piece of Array.isArray(content) ? joinSmall(content) : [content]) await writeAll(file, piece);
      await file.sync();
    } finally {
      await file.close();
    }
    return path;
  } catch (error) {
    await removeIfPossible(path);
    throw error;
  }
}

async function replace(path: string, content: Content): Promise<void> {
  const target = await targetOf(path);
  const draft = await retryAccess(() => writeDraft(target, content));
  try {
    await publishDraft(draft, target);
  } catch (cause) {
    throw await keepDraftAside(draft, target, cause).finally(() => removeIfPossible(draft));
  }
}

/**
 * Writes a new file, syncs it and renames it, so that `path` holds the old content or the new at every moment. If the
 * rename is refused for good, the error names another file that has the content.
 */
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
