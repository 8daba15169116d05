import { createDockview, type DockviewGroupPanel, Orientation, type SerializedDockview } from 'dockview';
import { render } from 'preact';
import type { Layout } from '../../layout.js';
import { type Dock, dockedPanels } from '../../layout-rules.js';
import { changeLayout, layout, titleOf } from '../state/layout-state.js';
import { activeOf, groupsOf, totalSize } from './dock-edits.js';
import { PanelActions } from './panel-actions.js';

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

function toDockview({ dock, panels }: Layout, width: number, height: number): SerializedDockview {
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

function fromDockview({ grid }: SerializedDockview): Dock[] {
  const docks = fromNodes(grid.root.data as GridNode[]);
  return grid.orientation === Orientation.VERTICAL && docks.length > 0 ? [{ size: 100, split: docks }] : docks;
}

const hosts = new Map<string, HTMLElement>();

/** The element that a panel is drawn in. It outlives rearrangement, so that the panel keeps its state. */
export function hostOf(id: string): HTMLElement {
  const host = hosts.get(id) ?? Object.assign(document.createElement('div'), { className: 'panel-host' });
  hosts.set(id, host);
  return host;
}

function headerActions(group: DockviewGroupPanel) {
  const element = Object.assign(document.createElement('div'), { className: 'panel-actions' });
  return {
    element,
    init: () => render(<PanelActions activeId={() => group.activePanel?.id} />, element),
    dispose: () => render(null, element),
  };
}

const shapeOf = (dock: Dock[]) => JSON.stringify(dock, ['size', 'tabs', 'split']);

/** Keeps the docking library and the layout in step, whichever changes. Gives a function that ends it. */
export function startDocking(container: HTMLElement): () => void {
  const dockview = createDockview(container, {
    theme: { name: 'page', className: 'dockview-theme-page', gap: 8 },
    disableFloatingGroups: true,
    createComponent: ({ id }) => ({ element: hostOf(id), init() {} }),
    createRightHeaderActionComponent: headerActions,
  });
  let shown: Dock[] | undefined;

  const show = () => {
    const { dock, panels } = layout.value;
    if (!shown || shapeOf(shown) !== shapeOf(dock)) {
      const hadFocus = container.contains(document.activeElement);
      const opened = dockedPanels(dock).find((id) => !dockview.getPanel(id));
      const wanted = opened ?? dockview.activePanel?.id ?? '';
      const { clientWidth: width, clientHeight: height } = container;
      dockview.layout(width, height);
      dockview.fromJSON(toDockview(layout.value, width, height));
      const place = dockview.getPanel(wanted)?.group.element ?? container;
      if (hadFocus) place.querySelector<HTMLElement>('.dv-active-tab')?.focus();
    } else if (shown !== dock) {
      for (const panel of groupsOf(dock).map(({ active }) => dockview.getPanel(active))) {
        if (panel && panel.group.activePanel !== panel) panel.api.setActive();
      }
    }
    shown = dock;
    for (const panel of dockview.panels) {
      if (panel.title !== titleOf(panels[panel.id])) panel.api.setTitle(titleOf(panels[panel.id]));
    }
  };
  const changes = dockview.onDidLayoutChange(() => {
    const dock = fromDockview(dockview.toJSON());
    if (JSON.stringify(dock) === JSON.stringify(shown)) return;
    shown = dock;
    changeLayout({ dock });
  });
  show();
  const stop = layout.subscribe(show);
  return () => {
    stop();
    changes.dispose();
    dockview.dispose();
  };
}
