import { Orientation, type SerializedDockview } from 'dockview';
import type { Layout } from '../../layout.js';
import type { Dock } from '../../layout-rules.js';
import { dockedPanels } from '../../layout-rules.js';
import { titleOf } from '../state/layout-state.js';
import { activeOf, totalSize } from './dock-edits.js';

// A layout file keeps its own small format, in shares and not pixels, so that it outlives the docking library's.

type GridNode = SerializedDockview['grid']['root'];

function toNodes(docks: readonly Dock[], along: number, across: number): GridNode[] {
  return docks.map((dock) => {
    const size = (along * dock.size) / totalSize(docks);
    return 'tabs' in dock
      ? { type: 'leaf', size, data: { id: `group-${dock.tabs[0]}`, views: dock.tabs, activeView: activeOf(dock) } }
      : { type: 'branch', size, data: toNodes(dock.split, across, size) };
  });
}

export function toDockview({ dock, panels }: Layout, width: number, height: number): SerializedDockview {
  const column = dock.length === 1 && 'split' in dock[0] ? dock[0].split : undefined;
  const data = column ? toNodes(column, height, width) : toNodes(dock, width, height);
  const orientation = column ? Orientation.VERTICAL : Orientation.HORIZONTAL;
  return {
    grid: { width, height, orientation, root: { type: 'branch', size: column ? width : height, data } },
    panels: Object.fromEntries(
      dockedPanels(dock).map((id) => [id, { id, contentComponent: 'panel', title: titleOf(panels[id]) }]),
    ),
  };
}

function fromNodes(nodes: readonly GridNode[]): Dock[] {
  const total = nodes.reduce((sum, { size }) => sum + (size || 1), 0);
  return nodes.flatMap(({ data, size: pixels }): Dock[] => {
    const size = Math.max(0.1, Math.round((1000 * (pixels || 1)) / total) / 10);
    if (!Array.isArray(data)) return data.views.length > 0 ? [{ size, tabs: data.views, active: data.activeView }] : [];
    const split = fromNodes(data);
    return split.length > 0 ? [{ size, split }] : [];
  });
}

export function fromDockview({ grid }: SerializedDockview): Dock[] {
  const docks = fromNodes(grid.root.data as GridNode[]);
  return grid.orientation === Orientation.VERTICAL && docks.length > 0 ? [{ size: 100, split: docks }] : docks;
}
