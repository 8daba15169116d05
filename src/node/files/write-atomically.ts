import { constants, fchmodSync, fchownSync, statSync } from 'node:fs';
import { copyFile, type FileHandle, open, rename, stat, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { AdaptiveMarketError } from '../../core/errors.js';
import { fileError, keepAside } from './file-error.js';
import { systemCodeOf } from './quotes/quote-text.js';
import { realPathOf } from './real-path.js';
import { removeIfPossible, retryAccess, retryMove } from './retry.js';
import { newSideFile, sweepSideFiles } from './side-files.js';

const PERMISSIONS = 0o777;
const SAME_OWNER = -1;

/** A new file that grows under a hidden name, and then takes another's place in one step. */
export interface Draft {
  readonly path: string;
  readonly file: FileHandle;
}

function succeeds(action: () => void): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

/** Makes an empty draft with the target's owner, group and mode, as far as the user and the file system allow. */
export async function startDraft(target: string): Promise<Draft> {
  const before = statSync(target, { throwIfNoEntry: false });
  const path = newSideFile(target, 'tmp');
  const file = await open(path, 'ax', before && before.mode & PERMISSIONS);
  if (before) {
    // Only root may give a file away, but anyone may give it to a group of theirs.
    [before.uid, SAME_OWNER].some((owner) => succeeds(() => fchownSync(file.fd, owner, before.gid)));
    // The mask for new files may have taken away from the mode.
    succeeds(() => fchmodSync(file.fd, before.mode & PERMISSIONS));
  }
  await sweepSideFiles(target, 'tmp', path).catch(() => {});
  return { path, file };
}

/** Makes a rename last through a power cut. Windows and some network drives cannot, and the file is whole either way. */
async function syncFolder(path: string): Promise<void> {
  const folder = await open(path).catch(() => undefined);
  await folder?.sync().catch(() => {});
  await folder?.close();
}

export async function publishDraft(draft: string, target: string): Promise<void> {
  await retryMove(() => rename(draft, target));
  await syncFolder(dirname(target));
}

/** For a whole draft that could not be published. If it is the draft that another program holds, it can still be read. */
export function keepDraftAside(draft: string, target: string, cause: unknown): Promise<AdaptiveMarketError> {
  return keepAside(target, cause, (path) =>
    rename(draft, path).catch(() => copyFile(draft, path, constants.COPYFILE_EXCL)),
  );
}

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
