import fc from 'fast-check';
import { expect, test } from 'vitest';
import { groupsOf, resized, splitOff, withoutTab, withTab } from '../../../../src/dashboard/app/dock/dock-edits.js';
import { dockedPanels } from '../../../../src/dashboard/layout-rules.js';
import { checkLayout, resolveLayout } from '../../../../src/dashboard/server/resolve-layout.js';
import { modelAt } from '../../../support/dashboard.js';

const tabs = (size, ...ids) => ({ size, tabs: ids, active: ids[0] });

test('a split goes beside or below, and dissolves when one part is left', () => {
  expect(splitOff([tabs(10, 'a', 'b')], 'b', 'across')).toEqual([tabs(5, 'a'), tabs(5, 'b')]);
  const below = splitOff([tabs(10, 'a', 'b')], 'b', 'down');
  expect(below).toEqual([{ size: 10, split: [tabs(5, 'a'), tabs(5, 'b')] }]);
  expect(withoutTab(below, 'b')).toEqual([tabs(10, 'a')]);
});

test('parts that stood side by side still do when the split around them dissolves', () => {
  const dock = [{ size: 8, split: [tabs(1, 'a'), { size: 1, split: [tabs(1, 'b'), tabs(3, 'c')] }] }];
  expect(withoutTab(dock, 'a')).toEqual([tabs(2, 'b'), tabs(6, 'c')]);
});

test('resizing scales the part that has neighbours in that direction', () => {
  const dock = [tabs(1, 'a'), { size: 1, split: [tabs(1, 'b'), tabs(1, 'c')] }];
  const shares = (docks) => groupsOf(docks).map(({ share }) => share);
  expect(shares(resized(dock, 'b', 'across', 3))).toEqual([0.25, 0.375, 0.375]);
  expect(shares(resized(dock, 'b', 'down', 3))).toEqual([0.5, 0.375, 0.125]);
});

test('no run of moves and splits loses a panel or gives a layout that cannot be applied', () => {
  const layout = resolveLayout('overview', modelAt(0));
  const ids = dockedPanels(layout.dock);
  const id = fc.constantFrom(...ids);
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.constantFrom('move', 'across', 'down'), id, id), { maxLength: 30 }), (edits) => {
      const dock = edits.reduce(
        (docks, [edit, one, other]) => (edit === 'move' ? withTab(docks, one, other) : splitOff(docks, one, edit)),
        layout.dock,
      );
      expect(dockedPanels(checkLayout({ ...layout, dock }).dock).sort()).toEqual(ids.toSorted());
    }),
  );
});
