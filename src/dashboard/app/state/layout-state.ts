import { type DateFormat, withDatesAs } from '../../../core/date-format.js';
import { seriesLabel, seriesPath } from '../../../report/figures/format.js';
import type { Layout, Panel, PanelOf } from '../../layout.js';
import type { Dock } from '../../layout-rules.js';
import { dockedPanels, LIMITS } from '../../layout-rules.js';
import { groupsOf, withoutTab, withTab } from '../dock/dock-edits.js';
import { attempt, tell } from '../ui/toast.js';
import { command, hello } from './connection.js';
import { Store, useStore } from './store.js';

export const layout = new Store<Layout>();
/** The panel that fills the workspace, if any. */
export const maximised = new Store<string | undefined>();

export const PANEL_TITLES: Record<Panel['type'], string> = {
  charts: 'Charts',
  values: 'Values',
  population: 'Population',
  agent: 'Agent',
  depth: 'Market depth',
  performance: 'Performance',
  series: 'Series',
  signals: 'Signals',
  trades: 'Trades',
  log: 'Log',
  verdict: 'Verdict',
  rules: 'Top rules',
  outlook: 'Outlook',
};

export function titleOf(panel: Panel): string {
  return panel.title || (panel.type === 'agent' ? `Agent ${panel.slot}` : PANEL_TITLES[panel.type]);
}

export const useDateFormat = (): DateFormat => useStore(layout, ({ dateFormat }) => dateFormat);

/** Gives what rewrites the ISO dates in a text as the layout asks. */
export function useDates(): (text: string) => string {
  const format = useDateFormat();
  return (text) => withDatesAs(format, text);
}

/** Gives what names a series as the layout asks. */
export function useSeriesName(): typeof seriesLabel {
  return useStore(layout, ({ fullPaths }) => fullPaths) ? seriesPath : seriesLabel;
}

/** Tells this tab's layout from another's. */
const tab = crypto.randomUUID();
/** Those that were given up for another, the latest last. */
export const formerLayouts: Layout[] = [];
let sent: Layout | undefined;
let isSending = false;

/** The server keeps the layout for a reload, and records the series in it. Changes made meanwhile go as one. */
async function sendLayout(): Promise<void> {
  if (isSending) return;
  isSending = true;
  while (sent !== layout.value) {
    sent = layout.value;
    await attempt(command({ type: 'layout', layout: sent, tab }));
  }
  isSending = false;
}

export function changeLayout(changes: Partial<Layout>): void {
  layout.set({ ...layout.value, ...changes });
  sendLayout();
}

/** Takes a built-in layout's name or what a file holds. The server checks it first. */
export async function applyLayout(given: unknown): Promise<void> {
  adoptLayout(await command({ type: 'layout', layout: given, tab, isUndoable: true }));
}

function show(given: Layout): void {
  maximised.set(undefined);
  layout.set(given);
  sendLayout();
}

/** Shows another layout, and keeps the way back. */
export function adoptLayout(given: Layout, news = 'The layout was replaced.'): void {
  if (JSON.stringify(given) === JSON.stringify(layout.value)) return;
  formerLayouts.push(layout.value);
  show(given);
  tell(news, { action: { label: 'Undo', act: undoLayout } });
}

export function undoLayout(): void {
  show(formerLayouts.pop() ?? layout.value);
}

export function changePanel<Type extends Panel['type']>(id: string, changes: Partial<PanelOf<Type>>): void {
  const { panels } = layout.value;
  changeLayout({ panels: { ...panels, [id]: { ...panels[id], ...changes } as Panel } });
}

export function changeDock(edit: (dock: Dock[]) => Dock[]): void {
  changeLayout({ dock: edit(layout.value.dock) });
}

/** Brings a panel to the front. One that is closed opens among the tabs of `beside`, or of the largest group. */
export function showPanel(id: string, beside?: string): void {
  if (maximised.value !== id) maximised.set(undefined);
  changeDock((dock) => {
    const largest = groupsOf(dock).sort((one, other) => other.share - one.share)[0];
    return withTab(dock, id, dockedPanels(dock).includes(id) ? id : (beside ?? largest?.active));
  });
}

export function closePanel(id: string): void {
  changeDock((dock) => withoutTab(dock, id));
}

export function deletePanel(id: string): void {
  const { [id]: deleted, ...panels } = layout.value.panels;
  adoptLayout({ ...layout.value, panels, dock: withoutTab(layout.value.dock, id) }, `${titleOf(deleted)} was deleted.`);
}

/** Gives its id. It is not shown yet. */
export function createPanel(type: Panel['type']): string {
  const { panels } = layout.value;
  if (Object.keys(panels).length >= LIMITS.panels) throw new Error(`There are ${LIMITS.panels} panels. Delete one.`);
  let number = 1;
  while (Object.hasOwn(panels, `${type}-${number}`)) number++;
  const blank = hello.value.blankPanels.find((panel) => panel.type === type) as Panel;
  const panel = type === 'charts' ? { ...blank, title: `Charts ${number}` } : blank;
  changeLayout({ panels: { ...panels, [`${type}-${number}`]: panel } });
  return `${type}-${number}`;
}

export function openAgent(slot: number): void {
  attempt(() => {
    const { panels } = layout.value;
    const id = Object.keys(panels).find((key) => panels[key].type === 'agent') ?? createPanel('agent');
    changePanel<'agent'>(id, { slot });
    showPanel(id);
  });
}

/** What the view of a panel is given. */
export interface PanelProps<Type extends Panel['type']> {
  id: string;
  panel: PanelOf<Type>;
  change(changes: Partial<PanelOf<Type>>): void;
}
