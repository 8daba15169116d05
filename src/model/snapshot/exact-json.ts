/**
 * JSON that loses nothing. What JSON lacks is written as a string that starts with a dollar sign:
 *
 *   "$NaN", "$Infinity", "$-Infinity", "$-0"   those numbers
 *   "$float64:250"                             a typed array, by kind and length. Its elements are kept elsewhere
 *   "$$5"                                      the text "$5"
 */

const ARRAY_KINDS = {
  float64: Float64Array,
  float32: Float32Array,
  int32: Int32Array,
  int16: Int16Array,
  int8: Int8Array,
  uint32: Uint32Array,
  uint16: Uint16Array,
  uint8: Uint8Array,
};
export type ArrayKind = (typeof ARRAY_KINDS)[keyof typeof ARRAY_KINDS];

/** Far more than any document has, and far less than would overflow the stack of whoever walks it. */
const MOST_LEVELS = 100;

function markOf(array: ArrayBufferView): string {
  for (const [name, Kind] of Object.entries(ARRAY_KINDS)) if (array instanceof Kind) return `$${name}:${array.length}`;
  throw new TypeError(`A ${array.constructor.name} cannot be saved.`);
}

/** `keepArray` is given each typed array, in the order of the text. */
export function toExactJson(document: object, keepArray: (array: ArrayBufferView) => void): string {
  return JSON.stringify(document, (_, value: unknown) => {
    if (typeof value === 'string') return value.startsWith('$') ? `$${value}` : value;
    if (Object.is(value, -0)) return '$-0';
    if (typeof value === 'number') return Number.isFinite(value) ? value : `$${value}`;
    if (!ArrayBuffer.isView(value)) return value;
    keepArray(value);
    return markOf(value);
  });
}

/** `nextArray` is asked for each typed array, in the same order. Throws on text that `toExactJson` would not write. */
export function fromExactJson(text: string, nextArray: (Kind: ArrayKind, length: number) => ArrayBufferView): unknown {
  function readMark(mark: string): unknown {
    if (mark.startsWith('$')) return mark;
    if (/^(NaN|-?Infinity|-0)$/.test(mark)) return Number(mark);
    const [, name, length] = /^(\w+):(\d+)$/.exec(mark) ?? [];
    if (!Object.hasOwn(ARRAY_KINDS, name)) throw new SyntaxError('A "$" marks neither a number nor an array.');
    return nextArray(ARRAY_KINDS[name as keyof typeof ARRAY_KINDS], Number(length));
  }

  function revive(value: unknown, level: number, isBySymbol = false): unknown {
    if (typeof value === 'string') return value.startsWith('$') ? readMark(value.slice(1)) : value;
    if (typeof value !== 'object' || value === null) return value;
    if (level > MOST_LEVELS) throw new SyntaxError(`There are more than ${MOST_LEVELS} levels.`);
    if (Array.isArray(value)) return value.map((element) => revive(element, level + 1));
    // A symbol may be any text. As an entry, "__proto__" is a key like any other, but only settings by symbol may have it.
    if (Object.hasOwn(value, '__proto__') && !isBySymbol) throw new SyntaxError('A key is "__proto__".');
    return Object.fromEntries(
      Object.entries(value).map(([key, part]) => [
        key,
        revive(part, level + 1, /^(weights|securities|from|to)$/.test(key)),
      ]),
    );
  }

  return revive(JSON.parse(text), 1);
}
