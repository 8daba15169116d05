import { looksLikeData, looksLikeHeader } from '../table/header.js';
import { isValue } from '../table/row.js';
import type { Line } from './line-splitter.js';

const ONE_QUOTED_CELL = /^"([^"]*(?:""[^"]*)*)"[,;\t]*$/;

/** A spreadsheet that expects another delimiter takes each line for one cell, and saves it in quotes. */
export function unwrapLine(line: Line): Line {
  const inner = line.text[0] === '"' ? ONE_QUOTED_CELL.exec(line.text)?.[1] : undefined;
  if (inner === undefined || isValue(inner)) return line;
  const row = { cells: inner.split(/[,;\t]/).map((cell) => cell.replaceAll('"', '').trim()), line: line.number };
  return looksLikeData(row) || looksLikeHeader(row) ? { ...line, text: inner.replaceAll('""', '"') } : line;
}

/** Such a spreadsheet also pads the lines with its own delimiter. */
export function withoutPadding(text: string, delimiter: string): string {
  return delimiter === ',' && text.endsWith(';') ? text.replace(/(?<!;);+$/, '') : text;
}

/** A cell without its blanks, and without the apostrophe that marks it as text, or the pair that quotes it. */
export function bareCell(cell: string): string {
  const trimmed = cell.trim();
  return trimmed[0] === "'" ? trimmed.slice(1, trimmed.endsWith("'") ? -1 : undefined) : trimmed;
}
