import { distance as editDistance } from 'fastest-levenshtein';

const LONGEST_COMPARED = 80;
/** Edits per character of the longer name, beyond which two names have little to do with each other. */
const MOST_EDITS_PER_CHARACTER = 0.5;

/** Picks the name with the fewest edits, where one that contains the other counts as much nearer. */
function suggest(typed: string, known: Iterable<string>, mostEditsPerCharacter: number): string {
  const wanted = typed.slice(0, LONGEST_COMPARED).toLowerCase();
  let sentence = '';
  let least = Infinity;
  for (const name of known) {
    const candidate = name.toLowerCase();
    const related =
      Math.min(wanted.length, candidate.length) > 2 && (candidate.includes(wanted) || wanted.includes(candidate));
    const distance = editDistance(wanted, candidate) / (related ? 4 : 1);
    const isNear = distance <= mostEditsPerCharacter * Math.max(wanted.length, candidate.length);
    if (isNear && distance < least) [sentence, least] = [` Did you mean "${name}"?`, distance];
  }
  return sentence;
}

/** A sentence, with a leading space, that suggests the known name nearest to a mistyped one. Empty if none is near. */
export function didYouMean(typed: string, known: Iterable<string>): string {
  return suggest(typed, known, MOST_EDITS_PER_CHARACTER);
}

/** The same, however far off the nearest name is. */
export function suggestNearest(typed: string, known: Iterable<string>): string {
  return suggest(typed, known, Infinity);
}
