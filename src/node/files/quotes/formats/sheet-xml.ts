/**
 * read-excel-file makes a grid out to a sheet's farthest cell, reads ISO dates in the computer's zone and ignores merged
 * cells. So it gets each sheet rewritten: only the rows with values, each led by a cell with its true number.
 */

const ROW_OR_CELL = /<(?:\w+:)?row\b([^<>]*)>|<((?:\w+:)?c)\b([^<>]*?)(?:\/>|>([^<]*(?:<(?!\/?\2\b)[^<]*)*)<\/\2>)/g;
const MERGED = /<(?:\w+:)?mergeCell\b[^<>]*?\bref=["']([A-Z]{1,3})(\d+):[A-Z]{1,3}(\d+)/g;
const PLACE = /\sr=["']([A-Z]{0,3})(\d+)["']/;
const HAS_VALUE = /<(?:\w+:)?[vt]\b[^<>/]*>[^<]/;
/** What lies beyond so many columns that are empty all the way down is no part of the table. */
const WIDEST_GAP = 100;

const CELLS_BETWEEN_CHECKS = 10_000;

/** Throws if there is no room to go on with a sheet that has so many values. */
type CheckRoom = (values: number) => void;

const columnOf = (letters: string) => [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);

function lettersOf(column: number): string {
  return column > 0 ? lettersOf(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26)) : '';
}

/** By row and column, both from 1: the XML of each cell that has a value, from its attributes to its end. */
function cellsOf(xml: string, checkRoom: CheckRoom): Map<number, Map<number, string>> {
  const rows = new Map<number, Map<number, string>>();
  let [row, column, count] = [0, 0, 0];
  for (const [, rowAttributes, , attributes, content = ''] of xml.matchAll(ROW_OR_CELL)) {
    const [, letters, number] = PLACE.exec(rowAttributes ?? attributes) ?? [];
    if (rowAttributes !== undefined) [row, column] = [number ? Number(number) : row + 1, 0];
    else column = letters ? columnOf(letters) : column + 1;
    if (!HAS_VALUE.test(content)) continue;
    if (++count % CELLS_BETWEEN_CHECKS === 0) checkRoom(count);
    const kept = attributes.replace(PLACE, '').replace(/\bt=(["'])d\1/, 't="str"');
    rows.set(row, (rows.get(row) ?? new Map()).set(column, `${kept}>${content}</c>`));
  }
  return rows;
}

/** The rewritten sheet, and the number of cells in its grid. */
export function compactSheet(xml: string, checkRoom: CheckRoom): { xml: string; size: number } {
  const rows = cellsOf(xml, checkRoom);
  // A symbol or date that is merged downward stands for each of its rows. Merges across are the header's to read.
  for (const [, letters, top, bottom] of xml.matchAll(MERGED)) {
    const column = columnOf(letters);
    const cell = rows.get(Number(top))?.get(column);
    for (let row = Number(top) + 1; cell && row <= Number(bottom) && rows.get(row)?.has(column) === false; row++)
      rows.get(row)?.set(column, cell);
  }
  const used = new Set<number>();
  for (const cells of rows.values()) for (const column of cells.keys()) used.add(column);
  const columns = [...used].sort((a, b) => a - b);
  const width = columns.find((column, at) => !(columns[at + 1] - column <= WIDEST_GAP)) ?? 0;
  const written = [...rows]
    .sort(([one], [other]) => one - other)
    .map(([line, cells], at) => {
      const kept = [...cells].filter(([column]) => column <= width).sort(([one], [other]) => one - other);
      const rest = kept.map(([column, cell]) => `<c r="${lettersOf(column + 1)}${at + 1}"${cell}`).join('');
      return `<row r="${at + 1}"><c r="A${at + 1}"><v>${line}</v></c>${rest}</row>`;
    });
  return { xml: `<worksheet><sheetData>${written.join('')}</sheetData></worksheet>`, size: rows.size * (width + 1) };
}
