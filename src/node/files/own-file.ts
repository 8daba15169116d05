import { homedir } from 'node:os';
import { join } from 'node:path';

/** Where a user's own default of some kind is kept. It is read only on request, so that commands stay reproducible. */
export function ownFile(name: string): string {
  return join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'adaptive-market', name);
}
