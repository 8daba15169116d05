import { readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

/** As many as Linux follows. A longer chain is a loop. */
const MOST_LINKS = 40;

function linkedFrom(path: string): string | undefined {
  try {
    return resolve(dirname(path), readlinkSync(path));
  } catch {
    return undefined;
  }
}

/** The absolute path behind any symbolic links, also those that lead to what is not there yet. */
export function realPathOf(path: string): string {
  let links = 0;
  const follow = (absolute: string): string => {
    try {
      return realpathSync(absolute);
    } catch {
      if (dirname(absolute) === absolute) return absolute;
      const inRealFolder = join(follow(dirname(absolute)), basename(absolute));
      const linked = linkedFrom(inRealFolder);
      return linked !== undefined && links++ < MOST_LINKS ? follow(linked) : inRealFolder;
    }
  };
  return follow(resolve(path));
}
