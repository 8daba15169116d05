import { readQuotes } from '../../../../src/node.js';

export const DAY = 86_400_000;

export const at = (iso) => Date.parse(iso.length > 10 ? `${iso}Z` : iso);

/** Reads lines of text, which may be indented in a template. */
export const read = (text, options?) => readQuotes({ text: text.replace(/\n +/g, '\n') }, options);

export const closesOf = ({ bars }) => bars.map(({ close }) => close);

export const linesOf = ({ warnings }) => Object.fromEntries(warnings.map(({ code, lines }) => [code, lines]));

export const refusalOf = (promise) =>
  promise.then(
    () => {
      throw new Error('It was not refused.');
    },
    (error) => error,
  );

export async function drain(source) {
  const bars = [];
  for await (const bar of source) bars.push(bar);
  return bars;
}
