import { existsSync } from 'node:fs';
import { extname, join, parse } from 'node:path';
import { AdaptiveMarketError, messageOf } from '../../core/errors.js';
import { systemCodeOf } from './quotes/quote-text.js';

/** Such a file can be written to, but not replaced. */
const MOUNT_THE_FOLDER = 'If it is mounted into a container by itself, mount its folder instead.';

const REMEDIES = new Map<unknown, string>([
  ['EISDIR', 'it is a folder. Name a file.'],
  ['ENOTDIR', 'a part of its path is not a folder. Check the path.'],
  ['EACCES', 'permission is denied. Check who may use the file and its folder.'],
  ['EPERM', 'it is read-only, or another program has it open. Close it there, or check who may use it.'],
  ['EBUSY', `another program has it open. Close it there. ${MOUNT_THE_FOLDER}`],
  ['EXDEV', `it lies on another device than its folder. ${MOUNT_THE_FOLDER}`],
  ['EROFS', `its folder is on a read-only drive. Choose another. ${MOUNT_THE_FOLDER}`],
  ['ESTALE', 'the network drive has lost track of it. Try again, or mount the drive anew.'],
  ['ELOOP', 'its symbolic links form a loop. Remove one.'],
  ['EEXIST', 'it exists already. Choose another name, or remove it first.'],
  ['ENOSPC', 'the disk is full. Make room and try again.'],
]);

/** A failure of the file system, as a coded error that names the file. */
export function fileError(action: 'read' | 'write', path: string, cause: unknown): AdaptiveMarketError {
  if (cause instanceof AdaptiveMarketError) return cause;
  const isMissing = systemCodeOf(cause) === 'ENOENT';
  const problem = isMissing
    ? `there is no such ${action === 'read' ? 'file' : 'folder'}. Check the path.`
    : (REMEDIES.get(systemCodeOf(cause)) ?? `${messageOf(cause)}.`);
  const readCode = isMissing ? 'FILE_NOT_FOUND' : 'FILE_UNREADABLE';
  return new AdaptiveMarketError(
    action === 'read' ? readCode : 'FILE_UNWRITABLE',
    `Cannot ${action} ${path}: ${problem}`,
    { cause },
  );
}

const GUIDE_FILES = new Map([
  [
    '.acn',
    'configuration, which this program cannot read. Write a JSON settings file with "adaptive-market init", and pass it with --config.',
  ],
  [
    '.aps',
    'style, which this program cannot read. Choose the series to export with --series, and see charts with "adaptive-market view".',
  ],
]);

/** Throws, saying what to use instead, for one of Adaptive Modeler's binary configuration and style files. */
export function refuseAdaptiveModelerFile(path: string): void {
  const problem = GUIDE_FILES.get(extname(path).toLowerCase());
  if (problem) throw new AdaptiveMarketError('FILE_ADAPTIVE_MODELER', `${path} is an Adaptive Modeler ${problem}`);
}

/** A file could not be written, and what it was to hold is in another. */
export class KeptAsideError extends AdaptiveMarketError {
  constructor(
    refusal: AdaptiveMarketError,
    readonly keptAs: string,
    remedy: string,
  ) {
    super(refusal.code, `${refusal.message} Nothing is lost: ${remedy}`, { cause: refusal.cause });
  }
}

/** `spy.unsaved.model` for `spy.model`, with a number if that is taken. */
function freeNameBeside(target: string): string {
  const { dir, name, ext } = parse(target);
  for (let copy = 1; ; copy++) {
    const path = join(dir, `${name}.unsaved${copy > 1 ? `-${copy}` : ''}${ext}`);
    if (!existsSync(path)) return path;
  }
}

/** Has `write` put what `target` refused into a new file beside it, and gives the error that tells of both. */
export async function keepAside(
  target: string,
  cause: unknown,
  write: (path: string) => Promise<void>,
  remedy = (path: string) => `the new file is ${path}. Rename it when you can.`,
): Promise<AdaptiveMarketError> {
  const refusal = fileError('write', target, cause);
  const path = freeNameBeside(target);
  return write(path).then(
    () => new KeptAsideError(refusal, path, remedy(path)),
    () => refusal,
  );
}
