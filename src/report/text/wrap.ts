export const LINE_WIDTH = 80;

/** Breaks a paragraph at spaces to fit a terminal. A long word stays whole, and so does "p < 0.001". */
export function wrap(text: string): string {
  const lines: string[] = [];
  for (const word of text.split(/(?<![<=]) (?![<=])/)) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + 1 + word.length <= LINE_WIDTH) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines.join('\n');
}
