import type { Dock } from '../../layout-rules.js';

// Changes to the arrangement of panels, as pure functions. A list at an even depth runs across, at an odd depth down.

type Tabs = Extract<Dock, { tabs: string[] }>;
export type Direction = 'across' | 'down';

export const totalSize = (docks: readonly Dock[]) => docks.reduce((sum, { size }) => sum + size, 0);
const directionAt = (depth: number): Direction => (depth % 2 === 0 ? 'across' : 'down');
const holds = (dock: Dock, id: string): boolean =>
  'tabs' in dock ? dock.tabs.includes(id) : dock.split.some((inner) => holds(inner, id));

export const activeOf = ({ tabs, active }: Tabs) => (active !== undefined && tabs.includes(active) ? active : tabs[0]);

/** Every group of tabs, with the share of the workspace that it covers. */
export function groupsOf(docks: readonly Dock[], area = 1): { tabs: string[]; active: string; share: number }[] {
  return docks.flatMap((dock) => {
    const share = (area * dock.size) / totalSize(docks);
    return 'tabs' in dock ? [{ tabs: dock.tabs, active: activeOf(dock), share }] : groupsOf(dock.split, share);
  });
}

/** Puts something else in the place of each group, and dissolves any split that is left with one part or none. */
function mapGroups(docks: readonly Dock[], edit: (group: Tabs, direction: Direction) => Dock[], depth = 0): Dock[] {
  return docks.flatMap((dock): Dock[] => {
    if ('tabs' in dock) return edit(dock, directionAt(depth));
    const split = mapGroups(dock.split, edit, depth + 1);
    if (split.length !== 1) return split.length === 0 ? [] : [{ size: dock.size, split }];
    const parts = 'tabs' in split[0] ? split : split[0].split;
    return parts.map((part) => ({ ...part, size: (dock.size * part.size) / totalSize(parts) }));
  });
}

export function withoutTab(docks: readonly Dock[], id: string): Dock[] {
  return mapGroups(docks, (group) => {
    const tabs = group.tabs.filter((tab) => tab !== id);
    return tabs.length === 0 ? [] : [{ size: group.size, tabs, active: activeOf({ ...group, tabs }) }];
  });
}

/** Makes a tab the active one in the group that holds `beside`, moving it there if need be. */
export function withTab(docks: readonly Dock[], id: string, beside: string | undefined): Dock[] {
  if (beside === undefined) return [...docks, { size: totalSize(docks) || 100, tabs: [id], active: id }];
  return mapGroups(beside === id ? docks : withoutTab(docks, id), (group) => [
    group.tabs.includes(beside) ? { ...group, tabs: [...new Set([...group.tabs, id])], active: id } : group,
  ]);
}

/** Gives a tab half of its group's room, to the right of the others or below them. */
export function splitOff(docks: readonly Dock[], id: string, wanted: Direction): Dock[] {
  return mapGroups(docks, (group, direction) => {
    if (!group.tabs.includes(id) || group.tabs.length === 1) return [group];
    const half = group.size / 2;
    const halves = [...withoutTab([{ ...group, size: half }], id), { size: half, tabs: [id], active: id }];
    return direction === wanted ? halves : [{ size: group.size, split: halves }];
  });
}

/** Scales the innermost part that holds a tab and has neighbours in that direction. */
export function resized(docks: readonly Dock[], id: string, direction: Direction, factor: number, depth = 0): Dock[] {
  return docks.map((dock) => {
    if (!holds(dock, id)) return dock;
    if ('split' in dock) {
      const split = resized(dock.split, id, direction, factor, depth + 1);
      if (split.some((part, index) => part !== dock.split[index])) return { ...dock, split };
    }
    return directionAt(depth) === direction && docks.length > 1 ? { ...dock, size: dock.size * factor } : dock;
  });
}
