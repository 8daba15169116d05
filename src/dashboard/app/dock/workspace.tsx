import { createPortal } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { PanelView } from '../panels/panel-view.js';
import { layout, maximised, showPanel, titleOf } from '../state/layout-state.js';
import { Store, useStore } from '../state/store.js';
import { Empty, IconButton } from '../ui/controls.js';
import { groupsOf } from './dock-edits.js';
import { hostOf, startDocking } from './docking.js';

const narrowScreen = matchMedia('(max-width: 820px)');
const isNarrow = new Store(narrowScreen.matches);
narrowScreen.addEventListener('change', () => isNarrow.set(narrowScreen.matches));

function Maximised({ id }: { id: string }) {
  const section = useRef<HTMLElement>(null);
  const title = titleOf(layout.value.panels[id]);
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    section.current?.querySelector('button')?.focus();
    return () => void requestAnimationFrame(() => opener?.focus());
  }, []);
  const restore = () => maximised.set(undefined);
  return (
    <section
      ref={section}
      class="group maximised"
      aria-label={title}
      onKeyDown={({ key }) => key === 'Escape' && restore()}
    >
      <header>
        <h2>{title}</h2>
        <IconButton icon="restore" label="Restore the panel" onClick={restore} />
      </header>
      <PanelView id={id} />
    </section>
  );
}

/** Only panels in view are drawn, so the others ask the model for nothing. */
function Docked() {
  const container = useRef<HTMLDivElement>(null);
  const groups = groupsOf(useStore(layout).dock);
  const chosen = useStore(maximised);
  const large = groups.flatMap(({ tabs }) => tabs).find((id) => id === chosen);
  useLayoutEffect(() => startDocking(container.current as HTMLElement), []);
  return (
    <main class="workspace">
      <div ref={container} class={large ? 'dock covered' : 'dock'} inert={large !== undefined} />
      {large ? <Maximised id={large} /> : groups.map(({ active }) => <Hosted key={active} id={active} />)}
      {groups.length === 0 && <Empty>Every panel is closed. Open one from Panels, or choose a layout.</Empty>}
    </main>
  );
}

function Hosted({ id }: { id: string }) {
  return createPortal(<PanelView id={id} />, hostOf(id));
}

/** On a narrow screen the groups stand one below the other, the largest first. The layout stays as it is. */
function Stacked() {
  const { dock, panels } = useStore(layout);
  const groups = groupsOf(dock).sort((one, other) => other.share - one.share);
  const isTree = ({ tabs }: (typeof groups)[number]) => Number(tabs.every((id) => panels[id].type === 'series'));
  return (
    <main class="stack">
      {groups
        .sort((one, other) => isTree(one) - isTree(other))
        .map(({ tabs, active }) => (
          <section key={tabs[0]} class="group" aria-label={titleOf(panels[active])}>
            <div role="tablist">
              {tabs.map((id) => (
                <button type="button" key={id} role="tab" aria-selected={id === active} onClick={() => showPanel(id)}>
                  {titleOf(panels[id])}
                </button>
              ))}
            </div>
            <PanelView key={active} id={active} />
          </section>
        ))}
    </main>
  );
}

export function Workspace() {
  return useStore(isNarrow) ? <Stacked /> : <Docked />;
}
