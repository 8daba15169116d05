// fast-csv's streams need Node. The parser beneath them does not, so that is used, from a package of a fixed version.
import { ParserOptions } from '@fast-csv/parse/build/src/ParserOptions.js';
import { Parser } from '@fast-csv/parse/build/src/parser/Parser.js';
import { bareCell } from '../text/spreadsheet-marks.js';

/** Cuts the text of a record into cells. A space as the delimiter stands for any run of blanks. */
export class CellSplitter {
  private readonly parser: Parser;
  /** Matches a whole cell in quotes, which may be the `="007"` of spreadsheets, or else one stray quote. */
  private readonly quotes: RegExp;

  constructor(readonly delimiter: string) {
    const options = new ParserOptions({ delimiter });
    const edge = options.escapedDelimiter;
    this.parser = new Parser(options);
    this.quotes = new RegExp(`(?<=^|${edge}) *=?("[^"]*(?:""[^"]*)*") *(?=$|${edge})|"`, 'g');
  }

  /** `open` if the quotes of the last cell go on in the next line, and `stray` if quotes enclose only part of a cell. */
  splitStrictly(text: string): string[] | 'open' | 'stray' {
    if (this.delimiter === ' ')
      return (text.match(/"[^"]*"|\S+/g) ?? ['']).map((cell) => bareCell(cell.replace(/^"(.*)"$/, '$1')));
    // Most lines have no quote, or a pair around each cell, and for those this is many times faster.
    if (!text.includes('"')) return text.split(this.delimiter).map(bareCell);
    const enclosed = /^".*"$/.test(text) ? text.slice(1, -1).split(`"${this.delimiter}"`) : undefined;
    if (enclosed?.every((cell) => !cell.includes('"'))) return enclosed.map(bareCell);
    const record = text.includes('="') ? text.replace(this.quotes, (stray, cell) => cell ?? stray) : text;
    try {
      return this.parser.parse(`${record}\n`, true).rows[0]?.map(bareCell) ?? 'open';
    } catch {
      return 'stray';
    }
  }

  /** Leaves out the quotes that enclose no cell. */
  split(text: string): string[] {
    return this.splitStrictly(this.delimiter === ' ' ? text : text.replace(this.quotes, '$1')) as string[];
  }
}
