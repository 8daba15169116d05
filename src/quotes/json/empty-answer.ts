// What an API's answer means when it has no bars: a span without trading, or a failure.

export const LIST_KEY =
  /^(?:prices|candles?|quotes?|bars|data|results?|values|histor\w*|klines?|ohlc\w*|list|rows|items)$/i;
const DEEPEST = 8;
/** Fields in which APIs tell of a failure, and the values that do. They send many with an HTTP status of success. */
const FAILURE_SIGNS: [key: RegExp, value: RegExp][] = [
  [/^err|msg$|message$|^(?:detail|reason|note|information)$/i, /^(?!(?:0|false|ok|success\w*)$)/i],
  [/^(?:(?:ret|status)?_?code|status)$/i, /^(?![012]0*$)-?\d+$/],
  [/^(?:s|status)$/i, /err|fail|denied|invalid|^not_/i],
  [/^(?:success|ok)$/i, /^false$/],
];

const isNested = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !(value instanceof Date);
const isBlank = (value: unknown, depth = 0): boolean =>
  isNested(value)
    ? depth < DEEPEST && Object.values(value).every((part) => isBlank(part, depth + 1))
    : (value ?? '') === '';

/** Whether the place for the bars is there and empty, as in `{ data: [] }` or Yahoo's `{ quote: [{}] }`. */
export function hasEmptyList(answer: unknown, depth = 0): boolean {
  if (!isNested(answer) || depth > DEEPEST) return false;
  if (Array.isArray(answer)) return hasEmptyList(answer[0], depth + 1);
  return Object.entries(answer).some(
    ([key, child]) => (LIST_KEY.test(key) && isBlank(child)) || hasEmptyList(child, depth + 1),
  );
}

/** What an answer says of its own failure. */
export function errorIn(answer: unknown): string | undefined {
  if (!isNested(answer) || Array.isArray(answer)) return undefined;
  // Yahoo's is one level down.
  const inner = Object.values(answer).map((child) => ['error', Object(child).error] as [string, unknown]);
  const told = [...Object.entries(answer), ...inner].flatMap(([name, content]) => {
    const text = isNested(content)
      ? Object.values(content)
          .filter((part) => !isNested(part))
          .join(' ')
      : String(content);
    const tells = !isBlank(content) && FAILURE_SIGNS.some(([key, value]) => key.test(name) && value.test(text));
    return tells ? [`${name}: ${text}`] : [];
  });
  return told.join(', ') || undefined;
}

/** For an answer without bars: whether it says that there are none, and tells of no failure. */
export function isEmptyAnswer(answer: unknown): boolean {
  // The list may be under the security's name.
  const hasBareList = (value: unknown, depth: number): boolean =>
    isNested(value) &&
    depth < 3 &&
    Object.entries(value).some(
      ([key, child]) =>
        !/^err/i.test(key) && (Array.isArray(child) ? child.length === 0 : hasBareList(child, depth + 1)),
    );
  const { s, resultsCount } = Object(answer);
  return !errorIn(answer) && (hasEmptyList(answer) || hasBareList(answer, 0) || s === 'no_data' || resultsCount === 0);
}
