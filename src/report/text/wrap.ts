export const LINE_WIDTH = 80;

/** A space at which a line may end. "p < 0.001" stays whole, and so does a run of spaces that aligns something. */
const BREAK = /(?<![<= ]) (?![<=] | )/;

function linesOf(text: string, firstWidth: number, laterWidth: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(BREAK)) {
    const last = lines.length - 1;
    const width = last === 0 ? firstWidth : laterWidth;
    if (last >= 0 && lines[last].length + 1 + word.length <= width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** Breaks each line at spaces to fit a terminal, and indents what it carries over. A long word, such as a path, stays whole. */
export function wrapIndented(text: string, indent: number): string {
  const lineBreak = `\n${' '.repeat(indent)}`;
  return text.replace(/[^\n]+/g, (line) => linesOf(line, LINE_WIDTH, LINE_WIDTH - indent).join(lineBreak));
}

export function wrap(text: string): string {
  return wrapIndented(text, 0);
}

/** Labels down the left, each with a text that wraps in its own column. */
export function labelled(rows: readonly (readonly string[])[]): string {
  const width = Math.max(...rows.map(([label]) => label.length)) + 2;
  const room = LINE_WIDTH - width;
  const lineOf = ([label, ...texts]: readonly string[]) =>
    label.padEnd(width) + texts.flatMap((text) => linesOf(text, room, room)).join(`\n${' '.repeat(width)}`);
  return rows.map(lineOf).join('\n');
}
