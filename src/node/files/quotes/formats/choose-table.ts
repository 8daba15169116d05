import { listQuoted, option, printable, quoted, type Reading, type TableName } from '../../../../quotes/reading.js';

/**
 * The sheet or file that the option `table` names, or else those that `likely` gives: all of them if every security is
 * wanted, and otherwise the only one.
 */
export function chooseTables(
  names: readonly string[],
  likely: () => string[],
  noun: TableName['kind'],
  reading: Reading,
): string[] {
  const { table } = reading.settings;
  if (table !== undefined) {
    const named =
      names.find((name) => name === table) ?? names.find((name) => name.toLowerCase() === table.toLowerCase());
    if (named !== undefined) return [named];
    const remedy = `Set the option ${option('table')} to one of ${listQuoted(names)}`;
    throw reading.error('QUOTE_TABLE_NOT_FOUND', undefined, `there is no ${noun} ${quoted(table)}. ${remedy}.`);
  }
  const choices = names.length > 1 ? likely() : [...names];
  if (choices.length === 0) {
    throw reading.error('QUOTE_NOT_A_TABLE', undefined, `no ${noun} in it holds quotes. Download them as CSV.`);
  }
  if (reading.allSymbols) {
    const chosen = new Set(choices);
    const passed = names.filter((name) => !chosen.has(name));
    for (const name of passed) reading.allSymbols.passedOver?.push(name);
    return choices;
  }
  if (choices.length === 1) return choices;
  const remedy = `Choose one with the option ${option('table', printable(choices[0], 200))}`;
  throw reading.error(
    'QUOTE_SEVERAL_TABLES',
    undefined,
    `it has quotes in several ${noun}s: ${listQuoted(choices)}. ${remedy}.`,
  );
}

/** The reading for the next of so many tables. One among several has its own. */
export function readingOf(table: TableName, count: number, reading: Reading): Reading {
  return (count > 1 && reading.allSymbols?.open?.(table)) || reading;
}
