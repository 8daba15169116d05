import type { ComponentChildren } from 'preact';
import type { Table } from '../../../report/figures/tables.js';
import { Icon, type IconName } from './icons.js';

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
