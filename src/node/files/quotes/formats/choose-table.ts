import { option, printable, quoted, type Reading } from '../../../../quotes/reading.js';

const NAMES_LISTED = 8;

const listed = (names: readonly string[]) =>
  names.slice(0, NAMES_LISTED).map(quoted).join(', ') + (names.length > NAMES_LISTED ? ', …' : '');

/** The sheet or file that the option `table` names, or else the only one of those that `likely` gives. */
export function chooseTable(names: readonly string[], likely: () => string[], noun: string, reading: Reading): string {
  const { table } = reading.settings;
  if (table !== undefined) {
    const named =
      names.find((name) => name === table) ?? names.find((name) => name.toLowerCase() === table.toLowerCase());
    if (named !== undefined) return named;
    const remedy = `Set the option ${option('table')} to one of ${listed(names)}`;
    throw reading.error('QUOTE_TABLE_NOT_FOUND', undefined, `there is no ${noun} ${quoted(table)}. ${remedy}.`);
  }
  const choices = names.length > 1 ? likely() : names;
  if (choices.length === 1) return choices[0];
  if (choices.length === 0) {
    throw reading.error('QUOTE_NOT_A_TABLE', undefined, `no ${noun} in it holds quotes. Download them as CSV.`);
  }
  const remedy = `Choose one with the option ${option('table', printable(choices[0], 200))}`;
  throw reading.error(
    'QUOTE_SEVERAL_TABLES',
    undefined,
    `it has quotes in several ${noun}s: ${listed(choices)}. ${remedy}.`,
  );
}
