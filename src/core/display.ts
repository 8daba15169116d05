import { escapeControls } from './escape-controls.js';

/** How a value shows itself: a paragraph, and a table whose first column names its rows. */
export interface Display {
  text: string;
  rows?: readonly (readonly string[])[];
  /** For a notebook, in place of the text and the table. */
  svg?: string;
}

const INSPECT = Symbol.for('nodejs.util.inspect.custom');
const JUPYTER = Symbol.for('Jupyter.display');

function asText({ text, rows = [] }: Display): string {
  const widthOf = (column: number) => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const widths = rows[0]?.map((_, column) => widthOf(column));
  const pad = (cell: string, column: number) => cell[column === 0 ? 'padEnd' : 'padStart'](widths[column]);
  const paragraph = text.replace(/(?!.{0,80}$)(.{1,80}) /gm, '$1\n');
  return escapeControls([paragraph, ...rows.map((row) => row.map(pad).join('  ').trimEnd())].join('\n'));
}

function asHtml({ text, rows = [] }: Display): string {
  const safe = (given: string) => given.replace(/[&<>$]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  const cell = (given: string, column: number) =>
    `<td style="text-align:${column === 0 ? 'left' : 'right'}">${safe(given)}</td>`;
  return `<p>${safe(text)}</p><table>${rows.map((row) => `<tr>${row.map(cell).join('')}</tr>`).join('')}</table>`;
}

/**
 * Has a value show itself in `console.log` and in Jupyter. The hooks are symbols and not enumerable, so plain data stays
 * plain for JSON, `structuredClone` and deep equality, and a copy such as `{ ...value }` logs every field.
 */
export function displayed<Value extends object>(value: Value, describe: (value: Value) => Display): Value {
  const bundle = () => {
    const display = describe(value);
    const rich = display.svg ? { 'image/svg+xml': display.svg } : { 'text/html': asHtml(display) };
    return { 'text/plain': asText(display), ...rich };
  };
  // Configurable, since a proxy that wraps functions, as reactive stores do, may not wrap one that is not.
  return Object.defineProperties(value, {
    [INSPECT]: { value: () => asText(describe(value)), configurable: true },
    [JUPYTER]: { value: bundle, configurable: true },
  });
}
