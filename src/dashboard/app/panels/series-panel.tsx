import { useState } from 'preact/hooks';
import type { SeriesInfo } from '../../../dataseries/series-access.js';
import { words } from '../../../report/figures/format.js';
import { SERIES_DRAG_TYPE } from '../forms/series-actions.js';
import { openAddSeries } from '../forms/series-dialog.js';
import { hello } from '../state/connection.js';
import { Empty, moveFocus } from '../ui/controls.js';

const groupOf = (name: string) => name.slice(0, name.indexOf('.'));

function shortName(name: string): string {
  const own = name.slice(name.indexOf('.') + 1);
  return groupOf(name) === 'user' ? own : words(own);
}

function matches({ name, description }: SeriesInfo, search: string): boolean {
  const text = `${name} ${words(name)} ${description}`.toLowerCase();
  return search.split(/\s+/).every((word) => text.includes(word));
}

function onKeyDown(event: KeyboardEvent): void {
  const stops = (event.currentTarget as HTMLElement).querySelectorAll<HTMLElement>('input, summary, [open] button');
  moveFocus(event, [...stops]);
  const group = (event.target as HTMLElement).closest('details');
  if (!group || (event.key !== 'ArrowLeft' && event.key !== 'ArrowRight')) return;
  group.open = event.key === 'ArrowRight';
  group.querySelector('summary')?.focus();
}

export function SeriesPanel() {
  const [typed, setTyped] = useState('');
  const search = typed.trim().toLowerCase();
  const found = hello.value.series.filter((info) => matches(info, search));
  const groups = [...new Set(found.map(({ name }) => groupOf(name)))];
  return (
    <nav class="fill" aria-label="Series" onKeyDown={onKeyDown}>
      <div class="controls">
        <input
          type="search"
          aria-label="Search the series"
          placeholder={`Search ${hello.value.series.length} series`}
          value={typed}
          onInput={({ currentTarget }) => setTyped(currentTarget.value)}
        />
      </div>
      <div class="scroller tree">
        {groups.map((group) => {
          const members = found.filter(({ name }) => groupOf(name) === group);
          return (
            <details key={`${group} ${search}`} open={search !== '' || group === 'forecast'}>
              <summary>
                {words(group)} <small>{members.length}</small>
              </summary>
              {members.map(({ name, description }) => (
                <button
                  type="button"
                  key={name}
                  class="quiet"
                  tabIndex={-1}
                  draggable
                  data-series={name}
                  title={`${name}\n${description}`}
                  aria-label={`${words(group)}: ${shortName(name)}`}
                  onDragStart={({ dataTransfer }) => dataTransfer?.setData(SERIES_DRAG_TYPE, name)}
                  onClick={() => openAddSeries(name)}
                >
                  {shortName(name)}
                </button>
              ))}
            </details>
          );
        })}
        {found.length === 0 && <Empty>No series matches.</Empty>}
      </div>
    </nav>
  );
}
