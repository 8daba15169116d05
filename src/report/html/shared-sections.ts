import type { PerformanceOverview } from '../../dataseries/overview/performance-overview.js';
import type { ResolvedSettings } from '../../model/settings.js';
import type { SettingChange } from '../../model/settings-history.js';
import type { Verdict } from '../../verdict/verdict.js';
import { decimal, leavesOf, NO_VALUE } from '../figures/format.js';
import { ordersTable } from '../figures/orders-table.js';
import { outlookTable, spansWith } from '../figures/outlook-table.js';
import { performanceTables } from '../figures/tables.js';
import { type Content, markup } from './markup.js';
import { type Heading, pair, remark, section, table } from './page.js';

// The sections that a model's report and a portfolio's have in common.

const LATEST_CHANGES = 50;

const textOf = (value: unknown) =>
  value && typeof value === 'object' ? JSON.stringify(value) : String(value ?? NO_VALUE);

export function verdictSection(
  { sentence, notes }: Pick<Verdict, 'sentence' | 'notes'>,
  ...tables: Content[]
): Content {
  return section('Verdict', markup`<p class="lead">${sentence}</p>`, notes.map(remark), tables);
}

/** A model's orders have no symbol, so they go by the page's title. */
export function ordersSection({ orders: plan, title }: Heading, isTradeDue: boolean): Content {
  if (!plan) return undefined;
  const orders = plan.orders.map((order) => ({ ...order, symbol: order.symbol || title }));
  return section('Orders', table(ordersTable({ ...plan, orders }, plan.isTradeDue ?? isTradeDue)));
}

export function outlookSection(subject: Parameters<typeof outlookTable>[0], ahead?: number): Content {
  const outlook = outlookTable(subject, spansWith(ahead));
  return outlook && section('Outlook', table(outlook));
}

export function performanceSection(
  overview: PerformanceOverview | undefined,
  whyIdle?: string,
  basis?: string,
): Content {
  if (!overview) return section('Performance', remark(whyIdle ?? 'The simulator has not traded yet.'));
  const [figures, subPeriods, account, trades] = performanceTables(overview).map(table);
  return section(
    'Performance',
    basis && remark(basis),
    pair(figures, [account, Boolean(overview.trades.all.count) && trades]),
    markup`<details><summary>Each ${overview.interval}</summary>${subPeriods}</details>`,
  );
}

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
