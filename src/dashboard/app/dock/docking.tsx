import { createDockview, type DockviewGroupPanel } from 'dockview';
import { render } from 'preact';
import type { Dock } from '../../layout-rules.js';
import { dockedPanels } from '../../layout-rules.js';
import { changeLayout, layout, titleOf } from '../state/layout-state.js';
import { groupsOf } from './dock-edits.js';
import { fromDockview, toDockview } from './dockview-format.js';
import { PanelActions } from './panel-actions.js';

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
