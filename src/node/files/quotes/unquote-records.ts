import type { Unquote } from '../../../quotes/csv/record-splitter.js';

export const unquoteRecords: Unquote = async (records, delimiter) => {
  const { parseString } = await import('fast-csv');
  return new Promise((resolve, reject) => {
    const rows: string[][] = [];
    parseString(records.join('\n'), { headers: false, delimiter, trim: true })
      .on('data', (cells: string[]) => rows.push(cells))
      .on('error', reject)
      .on('end', () => resolve(rows));
  });
};
