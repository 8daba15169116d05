import type { ResolvedSettings } from '../../model/settings.js';
import type { SettingChange } from '../../model/settings-history.js';
import { decimal, leavesOf, NO_VALUE } from '../figures/format.js';
import { type Content, markup } from './markup.js';
import { pair, section, table } from './page.js';

const LATEST_CHANGES = 50;

const textOf = (value: unknown) =>
  value && typeof value === 'object' ? JSON.stringify(value) : String(value ?? NO_VALUE);

export function settingsSection(
  settings: ResolvedSettings,
  ofPreset: ResolvedSettings,
  settingChanges: readonly SettingChange[],
): Content {
  const { preset, seed } = settings;
  const rows = leavesOf(settings).map(([path, value]) => [path, String(value)]);
  const defaults = new Map(leavesOf(ofPreset).map(([path, value]) => [path, String(value)]));
  const chosen = rows.filter(([path, value]) => defaults.get(path) !== value);
  const changes = settingChanges
    .slice(-LATEST_CHANGES)
    .map(({ setting, bar, from, to }) => [setting, decimal(bar, 0), textOf(from), textOf(to)]);
  const half = Math.ceil(rows.length / 2);
  const halves = [rows.slice(0, half), rows.slice(half)].map((part) => table({ caption: '', rows: part }));
  return section(
    'Settings and seed',
    markup`<p>Seed <strong>${seed}</strong>, preset <strong>${preset}</strong>.</p>`,
    pair(
      chosen.length > 0 && table({ caption: 'Unlike the preset, at the last bar', rows: chosen }),
      changes.length > 0 && table({ caption: 'Latest changes', head: ['', 'After bar', 'From', 'To'], rows: changes }),
    ),
    markup`<details><summary>All settings</summary>${pair(...halves)}</details>`,
  );
}
