import { escapeControls } from '../core/escape-controls.js';
import type { Settings } from '../model/settings.js';

/** What the user calls the model and its security, on one line. */
export function titleOf({ name, security }: Pick<Settings, 'name' | 'security'>): string | undefined {
  const title = name && security ? `${name} (${security})` : String(name || security || '');
  return title ? escapeControls(title).replace(/\s+/g, ' ') : undefined;
}
