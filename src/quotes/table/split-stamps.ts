import { compileDateFormat, compileTimeFormat } from '../cells/date-format.js';
import { fold } from '../cells/fold.js';
import type { StampReader } from '../cells/stamp.js';
import { shareOf } from './row.js';
import type { Sample } from './sample.js';
import { type StampColumn, stampText } from './stamp-column.js';

const DATE_PARTS = [
  /^(?:year|yr|yyyy|jahr|annee|ano|anno|jaar|rok|год|年)$/,
  /^(?:month|mon?|mm|monat|mois|mese?|maand|miesiac|месяц|月)$/,
  /^(?:day|dd|tag|jour|dia|giorno|dag|dzien|день|日)$/,
];
const TIME_PARTS = [/^(?:hours?|hh|hr|stunde|heure|hora)$/, /^(?:minutes?|minuto|min|mm)$/, /^(?:seconds?|sec|ss)$/];

/** The columns of the leading parts, of which there must be two, read under the first of `formats` that fits. */
function joinParts(
  sample: Sample,
  parts: readonly RegExp[],
  formats: readonly string[],
  compile: (format: string) => StampReader | undefined,
): StampColumn | undefined {
  const found = parts.map((part) => sample.names.findIndex((name) => part.test(fold(name))));
  const columns = found.includes(-1) ? found.slice(0, found.indexOf(-1)) : found;
  if (columns.length < 2) return undefined;
  for (const whole of formats) {
    const format = whole.split(' ').slice(0, columns.length).join(' ');
    const read = compile(format);
    const stamp = read && { column: columns[0], rest: columns.slice(1), format, read };
    if (stamp && shareOf(sample.rows, (row) => read(stampText(stamp, row))) > 0.5) return stamp;
  }
  return undefined;
}

/** A date that is spread over columns for the year, the month and perhaps the day. */
export function findSplitDate(sample: Sample): StampColumn | undefined {
  return joinParts(sample, DATE_PARTS, ['yyyy M d', 'yyyy MMM d'], compileDateFormat);
}

/** A time of day that is spread over columns for the hour, the minute and perhaps the second. */
export function findSplitTime(sample: Sample): StampColumn | undefined {
  const time = joinParts(sample, TIME_PARTS, ['H m s'], compileTimeFormat);
  const names = sample.names.map(fold);
  const isLow = names.includes('max') && time?.rest?.includes(names.indexOf('min'));
  return isLow ? undefined : time;
}
