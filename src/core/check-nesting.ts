import { AdaptiveMarketError, type ErrorCode } from './errors.js';

/** Far more than any settings, batch or layout has, and far less than the stack holds. */
const DEEPEST_NESTING = 100;
const KEYS_SHOWN = 4;

/** The keys that lead too deep, if any do. */
function pathTooDeep(value: unknown, levelsLeft: number): string[] | undefined {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return undefined;
  if (levelsLeft === 0) return [];
  for (const [key, inner] of Object.entries(value)) {
    const path = pathTooDeep(inner, levelsLeft - 1);
    if (path) return [key, ...path];
  }
  return undefined;
}

/** Comes before whatever walks a user's data by recursion. `noun` is what one field is called, such as "setting". */
export function checkNesting(value: unknown, { code, noun }: { code: ErrorCode; noun: string }): void {
  const path = pathTooDeep(value, DEEPEST_NESTING);
  if (!path) return;
  throw new AdaptiveMarketError(
    code,
    `Invalid ${noun} "${path.slice(0, KEYS_SHOWN).join('.')}…": it contains itself, or is nested more than ${DEEPEST_NESTING} levels deep.`,
  );
}
