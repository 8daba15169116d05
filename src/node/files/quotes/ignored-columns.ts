import type { QuoteLayout } from '../../../quotes/layout.js';
import { printable, quoted, shellWord } from '../../../quotes/reading.js';
import { meaningOf } from '../../../quotes/table/column-name.js';

const COLUMNS_LISTED = 8;

/** A note of the columns of numbers that the model does not get, with the flag that would give it one. */
function noteOfIgnoredColumns({ columns, ignoredNumbers }: QuoteLayout): string | undefined {
  const ignored = columns.filter(({ position }) => ignoredNumbers.includes(position));
  if (ignored.length === 0) return undefined;
  const labels = ignored
    .slice(0, COLUMNS_LISTED)
    .map(({ position, name }) => (name ? quoted(name) : `number ${position}`));
  const isAdjusted = ({ name }: (typeof columns)[number]) => meaningOf(name)?.variant === 'adjusted';
  const example = ignored.find((column) => !isAdjusted(column));
  const choiceOf = ({ name, position }: (typeof columns)[number]) =>
    `custom=${/^\p{L}[^,=]*$/u.test(name) && printable(name) === name && columns.filter((other) => other.name === name).length === 1 ? name : position}`;
  const inputs = [...columns.filter(({ role }) => role === 'custom'), ...(example ? [example] : [])];
  const hasAdjustedClose = ignored.some((column) => isAdjusted(column) && meaningOf(column.name)?.kind === 'close');
  const remedies = [
    ...(example ? [` To give the agents one, pass --columns ${shellWord(inputs.map(choiceOf).join(','))}.`] : []),
    ...(hasAdjustedClose ? [' For adjusted prices, pass --adjusted.'] : []),
  ];
  const more = ignored.length > COLUMNS_LISTED ? ` and ${ignored.length - COLUMNS_LISTED} more` : '';
  return `Ignored the numeric column${ignored.length === 1 ? '' : 's'} ${labels.join(', ')}${more}.${remedies.join('')}`;
}

/** Each note once, since a folder's files mostly have the same columns. */
export function notesOfIgnoredColumns(layouts: readonly (QuoteLayout | undefined)[]): string[] {
  return [...new Set(layouts.flatMap((layout) => (layout && noteOfIgnoredColumns(layout)) ?? []))];
}
