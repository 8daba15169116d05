import { access, constants, open } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { Option } from 'commander';
import { AdaptiveMarketError } from '../core/errors.js';
import { fileError } from '../node/files/file-error.js';
import { targetOf, writeAtomically } from '../node/files/write-atomically.js';
import { type ReportOptions, renderReport } from '../report/html/render-report.js';
import { warningsTold } from './terminal.js';

/** What `reportOption` adds to a command's options. */
export interface ReportFlags {
  report?: string;
}

export function reportOption(): Option {
  return new Option('--report <file>', 'Write a report as one self-contained HTML page.');
}

async function startOf(path: string): Promise<string> {
  const file = await open(path).catch(() => undefined);
  const read = await file?.read(Buffer.alloc(64)).finally(() => file.close());
  return read?.buffer.toString('utf8', 0, read.bytesRead).trim() ?? '';
}

/** Throws before the run, not after it, if the report could not be written or would replace what is no HTML page. */
export async function checkReportPath(
  { report }: ReportFlags,
  otherOutputs: (string | undefined | false)[],
): Promise<void> {
  if (report === undefined) return;
  const target = await targetOf(report);
  await access(dirname(target), constants.W_OK).catch((error) => Promise.reject(fileError('write', report, error)));
  const isTaken = otherOutputs.some((path) => path && resolve(path) === resolve(report));
  if (!isTaken && /^(<!doctype html|<html|$)/i.test(await startOf(target))) return;
  const what = isTaken ? 'the command also writes' : 'is not an HTML page';
  throw new AdaptiveMarketError(
    'USAGE_REPORT',
    `--report would write over ${report}, which ${what}. Choose another file.`,
  );
}

export async function writeReport(
  { report }: ReportFlags,
  subject: Parameters<typeof renderReport>[0],
  options?: ReportOptions,
): Promise<void> {
  if (report !== undefined)
    await writeAtomically(report, renderReport(subject, { warnings: warningsTold, ...options }));
}
