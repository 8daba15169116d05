import * as z from 'zod/mini';
import { optional } from '../core/schema.js';
import { count } from '../core/state-schema.js';
import { isGroup } from './settings.js';

const KEPT_CHANGES = 10_000;

/** One setting that `configure` changed. */
export interface SettingChange {
  /** The last bar under the old value; 0 if there was none. */
  bar: number;
  /** Its path, such as `evolution.mutationProbability`. */
  setting: string;
  /** The old value; absent if it was not set. */
  from?: unknown;
  /** The new value; absent if it is no longer set. */
  to?: unknown;
}

export const settingsHistoryState = z
  .array(z.strictObject({ bar: count, setting: z.string(), from: optional(z.unknown()), to: optional(z.unknown()) }))
  .check(z.maxLength(KEPT_CHANGES));

export function differences(from: unknown, to: unknown, path: string[] = []): Omit<SettingChange, 'bar'>[] {
  if (JSON.stringify(from) === JSON.stringify(to)) return [];
  if (!isGroup(from) || !isGroup(to)) {
    return [{ setting: path.join('.'), ...(from !== undefined && { from }), ...(to !== undefined && { to }) }];
  }
  return Object.keys({ ...from, ...to }).flatMap((key) => differences(from[key], to[key], [...path, key]));
}

/** The latest changes of settings, oldest first. */
export class SettingsHistory {
  changes: SettingChange[] = [];

  record(bar: number, before: object, after: object): void {
    for (const difference of differences(before, after)) {
      // It may change at every bar, and history keeps what cash has earned.
      if (difference.setting === 'simulator.cashRate') continue;
      if (this.changes.push({ bar, ...difference }) > KEPT_CHANGES) this.changes.shift();
    }
  }
}
