import type { ComponentChildren } from 'preact';
import type { Table } from '../../../report/figures/tables.js';

const PATHS = {
  logo: 'M2.5 11.5l3.5-5 3.5 3 4-5.5',
  play: 'M4.5 2.8v10.4L13 8z',
  pause: 'M5.5 3v10M10.5 3v10',
  step: 'M3.5 3.3v9.4L10 8zM12.5 3v10',
  close: 'M4 4l8 8M12 4l-8 8',
  more: 'M3 8h.4M7.8 8h.4M12.6 8h.4',
  down: 'M4.5 6.5L8 10l3.5-3.5',
  maximise: 'M9.5 3H13v3.5M13 3L9.5 6.5M6.5 13H3V9.5M3 13l3.5-3.5',
  restore: 'M13 6.5H9.5V3M9.5 6.5L13 3M3 9.5h3.5V13M6.5 9.5L3 13',
  first: 'M4 3.5v9M12 4L8 8l4 4',
  last: 'M12 3.5v9M4 4l4 4-4 4',
  help: 'M5.3 5.6a2.7 2.7 0 1 1 4 2.4c-.9.5-1.3 1-1.3 2M8 13h.01',
  theme: 'M13.2 9.6A5.5 5.5 0 0 1 6.4 2.8a5.5 5.5 0 1 0 6.8 6.8z',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

export function IconButton({ icon, label, onClick }: { icon: IconName; label: string; onClick(): void }) {
  return (
    <button type="button" class="quiet square" aria-label={label} title={label} onClick={onClick}>
      <Icon name={icon} />
    </button>
  );
}

export function Toggle({ label, isOn, onChange }: { label: string; isOn: boolean; onChange(isOn: boolean): void }) {
  return (
    <button type="button" class="toggle" aria-pressed={isOn} onClick={() => onChange(!isOn)}>
      {label}
    </button>
  );
}

interface ChoiceProps<Value> {
  label: string;
  value: Value;
  options: readonly (readonly [Value, string])[];
  /** Names a value that is not among the options, as from a layout file or a zoom. */
  describe?(value: Value): string;
  onChange(value: Value): void;
}

export function Choice<Value>({ label, value, options, describe = String, onChange }: ChoiceProps<Value>) {
  const all = options.some(([one]) => one === value) ? options : [[value, describe(value)] as const, ...options];
  return (
    <label class="choice">
      <span>{label}</span>
      <select
        aria-label={label}
        value={String(value)}
        onChange={({ currentTarget }) => onChange(all[currentTarget.selectedIndex][0])}
      >
        {all.map(([one, text]) => (
          <option key={String(one)} value={String(one)}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

/** What stands in a panel that has nothing to show. */
export function Empty({ children }: { children?: ComponentChildren }) {
  return <p class="empty">{children}</p>;
}

export function TableHead({ cells }: { cells: readonly string[] }) {
  return (
    <thead>
      <tr>
        {cells.map((cell) => (
          <th key={cell} scope="col">
            {cell}
          </th>
        ))}
      </tr>
    </thead>
  );
}

export function TextTable({ table: { caption, head, rows, note } }: { table: Table }) {
  return (
    <div class="table">
      <table>
        {caption && <caption>{caption}</caption>}
        {head && <TableHead cells={head} />}
        <tbody>
          {rows.map(([name, ...cells], row) => (
            <tr key={row}>
              <th scope="row">{name}</th>
              {cells.map((cell, column) => (
                <td key={column}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {note && <p class="muted">{note}</p>}
    </div>
  );
}

/** Moves the focus among elements with the arrow keys, Home and End. */
export function moveFocus(event: KeyboardEvent, elements: HTMLElement[]): void {
  const at = elements.indexOf(document.activeElement as HTMLElement);
  const targets: Record<string, number> = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: -1 };
  const isTyping = event.target instanceof HTMLInputElement && !event.key.startsWith('Arrow');
  if (!(event.key in targets) || isTyping) return;
  event.preventDefault();
  elements.at(targets[event.key] % elements.length)?.focus();
}
