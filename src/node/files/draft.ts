// A draft is a new file that grows under a hidden name, and then takes another's place in one step.
import { constants, fchmodSync, fchownSync, statSync } from 'node:fs';
import { copyFile, type FileHandle, open, rename } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { AdaptiveMarketError } from '../../core/errors.js';
import { keepAside } from './keep-aside.js';
import { retryMove } from './retry.js';
import { newSideFile, sweepSideFiles } from './side-files.js';

const PERMISSIONS = 0o777;
const SAME_OWNER = -1;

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
