import { withCustomNames } from '../../../core/bar.js';
import type { Quotes } from '../../../quotes/quotes.js';

type WithInputs = Pick<Quotes, 'bars' | 'customNames'>;

/** The names of all the securities' custom inputs, each once whatever its case. Those in `first` lead, as spelt there. */
export function inputNamesOf(securities: readonly WithInputs[], first: readonly string[]): string[] {
  const all = [...first, ...securities.flatMap(({ customNames }) => customNames)];
  const spellings = new Map(all.toReversed().map((name) => [name.toLowerCase(), name]));
  return [...new Set(all.map((name) => spellings.get(name.toLowerCase()) ?? name))];
}

/** Gives the bars exactly these inputs, since one rule reads the same place of every security. Returns those that are 0. */
export function arrangeInputs({ bars, customNames }: WithInputs, names: readonly string[]): string[] {
  const places = names.map((name) => customNames.findIndex((own) => own.toLowerCase() === name.toLowerCase()));
  if (names.every((name, place) => name === customNames[place])) return [];
  for (const bar of bars) {
    bar.custom = places.map((place) => bar.custom?.[place] ?? 0);
    withCustomNames(bar, names);
  }
  return names.filter((_, index) => places[index] < 0);
}
