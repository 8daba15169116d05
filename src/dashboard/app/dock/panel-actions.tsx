import { useState } from 'preact/hooks';
import { LIMITS } from '../../layout-rules.js';
import { changeDock, changePanel, closePanel, deletePanel, layout, maximised, titleOf } from '../state/layout-state.js';
import { Icon, IconButton } from '../ui/controls.js';
import { Dialog, openDialog } from '../ui/dialog.js';
import { Menu, type MenuItem } from '../ui/menu.js';
import { groupsOf, resized, splitOff, withTab } from './dock-edits.js';

const GROWTH = 1.3;

function RenameDialog({ id }: { id: string }) {
  const [title, setTitle] = useState(titleOf(layout.value.panels[id]));
  const rename = () => changePanel(id, { title: title.trim() || undefined });
  return (
    <Dialog title="Rename the panel" actions={[{ label: 'Rename', act: rename }]}>
      <label class="field">
        <span>Title</span>
        <input maxLength={LIMITS.text} value={title} onInput={({ currentTarget }) => setTitle(currentTarget.value)} />
      </label>
    </Dialog>
  );
}

/** All that dragging can do to a panel, for the keyboard too. */
function itemsFor(id: string): (MenuItem | false)[] {
  const { dock, panels } = layout.value;
  const groups = groupsOf(dock);
  const hasCompany = groups.some(({ tabs }) => tabs.includes(id) && tabs.length > 1);
  const moves = groups
    .filter(({ tabs }) => !tabs.includes(id))
    .map(({ active }) => ({
      label: `Move beside ${titleOf(panels[active])}`,
      act: () => changeDock((docks) => withTab(docks, id, active)),
    }));
  const sizes = [
    ['Wider', 'across', GROWTH],
    ['Narrower', 'across', 1 / GROWTH],
    ['Taller', 'down', GROWTH],
    ['Shorter', 'down', 1 / GROWTH],
  ] as const;
  return [
    hasCompany && { label: 'Split to the right', act: () => changeDock((docks) => splitOff(docks, id, 'across')) },
    hasCompany && { label: 'Split below', act: () => changeDock((docks) => splitOff(docks, id, 'down')) },
    ...moves,
    ...sizes.map(([label, direction, factor], index) => ({
      label,
      startsGroup: index === 0,
      act: () => changeDock((docks) => resized(docks, id, direction, factor)),
    })),
    { label: 'Rename…', startsGroup: true, act: () => openDialog(<RenameDialog id={id} />) },
    { label: 'Close', act: () => closePanel(id) },
    { label: 'Delete', act: () => deletePanel(id) },
  ];
}

export function PanelActions({ activeId }: { activeId(): string | undefined }) {
  const items = () => {
    const id = activeId();
    return id === undefined ? [] : itemsFor(id);
  };
  return (
    <>
      <Menu label="Arrange the panel" class="quiet square" items={items}>
        <Icon name="more" />
      </Menu>
      <IconButton icon="maximise" label="Maximise the panel" onClick={() => maximised.set(activeId())} />
    </>
  );
}
