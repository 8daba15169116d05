import { extname } from 'node:path';
import { AdaptiveMarketError, messageOf } from '../../core/errors.js';
import { systemCodeOf } from '../quotes/quote-text.js';

const REMEDIES = new Map<unknown, string>([
  ['EISDIR', 'it is a folder. Name a file.'],
  ['ENOTDIR', 'a part of its path is not a folder. Check the path.'],
  ['EACCES', 'permission is denied. Check who may use the file and its folder.'],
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
