import { MAX_LINE_LENGTH } from '../limits.js';
import { option, type Reading } from '../reading.js';

export interface Line {
  text: string;
  /** From 1, as an editor counts. */
  number: number;
}

/** "\r\r\n" is what writing "\r\n" in text mode gives on Windows. */
const LINE_END = /\r{0,2}\n|\r/;
/** Byte-order marks, which joined files have in their middle, direction marks, and the end-of-file mark of DOS. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: the end-of-file mark is a control character.
const INVISIBLE = /[\ufeff\u200b\u200e\u200f\x1a]/g;

/** Cuts chunks of text into numbered lines, holding back a line until it has ended. */
export class LineSplitter {
  private unfinished = '';
  private endedOnReturn = false;
  /** The number of the line that has not ended yet. */
  nextLine = 1;

  constructor(private readonly reading: Reading) {}

  get hasUnfinishedLine(): boolean {
    return this.unfinished !== '';
  }

  push(chunk: string): Line[] {
    return this.split(chunk, false);
  }

  /** The line that has no line end, if there is one. */
  end(): Line | undefined {
    return this.split('', true)[0];
  }

  private split(chunk: string, isLast: boolean): Line[] {
    const text = this.endedOnReturn ? chunk.replace(/^\r?\n/, '') : chunk;
    if (chunk !== '') this.endedOnReturn = chunk.endsWith('\r');
    const texts = (this.unfinished + text.replace(INVISIBLE, '')).split(LINE_END);
    const suspect = texts.findIndex((line) => line.length > MAX_LINE_LENGTH || line.includes('\0'));
    if (suspect >= 0) this.refuse(texts[suspect], this.nextLine + suspect);
    this.unfinished = texts.pop() ?? '';
    if (isLast && this.unfinished !== '') texts.push(this.unfinished);
    const lines = texts.map((line) => ({ text: line, number: this.nextLine++ }));
    const { skipLines } = this.reading.settings;
    return skipLines > 0 ? lines.filter(({ number }) => number > skipLines) : lines;
  }

  private refuse(text: string, line: number): never {
    if (text.includes('\0')) {
      const message = `this is binary data, not text. Export the quotes as CSV, or set the option ${option('encoding')}.`;
      throw this.reading.error('QUOTE_NOT_TEXT', line, message);
    }
    const message = `the line is longer than the limit of ${MAX_LINE_LENGTH} characters. Export CSV, one bar a line.`;
    throw this.reading.error('QUOTE_LINE_TOO_LONG', line, message);
  }
}
