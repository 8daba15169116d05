import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import type { BatchRow, BatchSummary } from '../../report/batch-result.js';
import { type CsvRow, csvText, formatCell, guardText } from '../files/export/csv-text.js';
import { ExportFile } from '../files/export/export-file.js';
import { fileError } from '../files/file-error.js';
import { retryAccess } from '../files/retry.js';
import { writeAtomically } from '../files/write-atomically.js';
import { leadingColumns, STATISTIC_COLUMNS } from './outputs.js';
import type { Plan } from './plan.js';

/** A row of CSV with its line end. A quoted cell may hold others. */
const RECORD = /(?:[^"\n]|"[^"]*")*\n/g;

/** A setting's value, as it would be written on the command line. */
export function formatSetting(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

function gridCells(grid: BatchRow['grid']): string[] {
  return Object.values(grid).map((value) => (typeof value === 'string' ? guardText(value) : formatSetting(value)));
}

const exportHeader = ({ batch, exported }: Plan): CsvRow => [...leadingColumns(batch), ...exported.map(guardText)];

function exportRow({ csv, exported }: Plan, row: BatchRow): CsvRow {
  const values = exported.map((label) => row.values[label]);
  const model = [guardText(row.model), String(row.seed), guardText(row.file), String(row.run)];
  return [...model, ...gridCells(row.grid), ...csv.row(row.bar, row.time, row.utcOffset, values)];
}

/** Throws if rows are to be added to an export that has other columns. Otherwise the file is ready for rows. */
export async function checkExport(plan: Plan): Promise<boolean> {
  const { export: path, overwrite } = plan.batch;
  if (path === undefined || overwrite || !existsSync(path)) return false;
  await (await ExportFile.open(path, exportHeader(plan), true)).close();
  return true;
}

/**
 * Adds its rows all at once, but for those that the file has already, whose number it gives. So a batch may be killed
 * at any moment, even after its progress file has gone, and be run again.
 */
export async function writeExport(path: string, plan: Plan, rows: readonly BatchRow[]): Promise<number> {
  const before = (await checkExport(plan))
    ? await retryAccess(() => readFile(path)).catch((error: unknown) => Promise.reject(fileError('read', path, error)))
    : Buffer.from(await csvText([exportHeader(plan)]));
  const present = new Set(before.toString().split(/\r?\n/));
  const texts = await csvText(rows.map((row) => exportRow(plan, row)));
  const added = (texts.match(RECORD) ?? []).filter(
    (record) =>
      !record
        .trimEnd()
        .split(/\r?\n/)
        .every((line) => present.has(line)),
  );
  if (added.length > 0) await writeAtomically(path, [before, Buffer.from(added.join(''))]);
  return rows.length - added.length;
}

export async function writeSummary(path: string, plan: Plan, summary: readonly BatchSummary[]): Promise<void> {
  const rows = summary.map(({ file, grid, series, runs, mean, standardDeviation, min, median, max, ruined }) => [
    guardText(file),
    ...gridCells(grid),
    guardText(series),
    ...[runs, mean, standardDeviation, min, median, max, ruined].map(formatCell),
  ]);
  const header = ['File', ...Object.keys(plan.batch.grid).map(guardText), ...STATISTIC_COLUMNS, 'Ruined'];
  await writeAtomically(path, Buffer.from(await csvText([header, ...rows])));
}
