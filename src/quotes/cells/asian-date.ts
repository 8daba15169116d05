import { MAX_VALUE_LENGTH } from '../limits.js';
import { midnightOf, type Stamp, withClock } from './stamp.js';

/** What to add to a year of each era. */
const ERAS: Record<string, number> = {
  令和: 2018,
  R: 2018,
  平成: 1988,
  H: 1988,
  昭和: 1925,
  S: 1925,
  民國: 1911,
  民国: 1911,
};
const ERA_YEAR = new RegExp(`^(${Object.keys(ERAS).join('|')}) ?(\\d{1,3}|元)(?=年|[-/.]\\d\\d?[-/.]\\d)`);
/** Taiwan counts from 1912, so its years have had three digits since 2011. */
export const MINGUO_YEAR = /^1\d\d(?=[-/.]\d\d?[-/.]\d\d?(?![\d.,])|年)/;
const MINGUO_DATE = /^(\d{2,3})(?:[-/.年](\d\d?)[-/.月](\d\d?)日?|(\d\d)(\d\d))(?!\d)(.*)$/;
/** Thailand's years are 543 ahead. No Gregorian year that is read is as large. */
const BUDDHIST_YEAR = /^2[45]\d\d(?=[-/.]\d\d?[-/.]\d)|(?<=^\d\d?[-/. ][^-/ ]+[-/. ])2[45]\d\d(?!\d)/;
const THAI_MONTHS = 'ม.ค. ก.พ. มี.ค. เม.ย. พ.ค. มิ.ย. ก.ค. ส.ค. ก.ย. ต.ค. พ.ย. ธ.ค.'.split(' ');
const THAI_DATE = /^(\d\d?) ?([\u0e00-\u0e7f.]+) ?(\d\d|\d{4})(?!\d)/;
const DAY_NAME = '(?:星期|[周週])[一二三四五六日天]|[月火水木金土日]曜日?|[월화수목금토일]요일';
const DAY_LETTER = '[一二三四五六日月火水木金土월화수목금토일]';
const WEEKDAY = new RegExp(
  ` ?\\((?:${DAY_NAME}|${DAY_LETTER}|[A-Za-z]{3})\\)|[, ]*(?:${DAY_NAME})|[, ]+${DAY_LETTER}(?= |$)`,
);
const HALF_FIRST = /(?:(오전|上午|午前|凌晨|早上|\bAM)|오후|下午|午後|中午|晚上|\bPM) ?(\d[\d:.]*)/;

function thaiDate(text: string, day: string, name: string, year: string): string {
  const month = THAI_MONTHS.indexOf(name) + 1;
  return month > 0 ? `${year.length === 2 ? `25${year}` : year}-${month}-${day}` : text;
}

/** The same time of day on a clock with colons, and with AM or PM after it. */
export function westernClock(text: string): string {
  return text
    .replace(/(\d\d?)[時时点點시] ?(?:(\d\d?)[分분] ?(?:(\d\d?)[秒초])?)?/, (_, h, m = 0, s = 0) => `${h}:${m}:${s}`)
    .replace(HALF_FIRST, (_, morning, clock) => `${clock} ${morning ? 'AM' : 'PM'}`)
    .replace(/(?<=\d) (SA|CH)$/, (_, half) => (half === 'SA' ? ' AM' : ' PM'));
}

/** A date of an Asian calendar or notation, rewritten with a Gregorian year and without its weekday. */
export function westernDate(text: string): string {
  return westernClock(text.replace(WEEKDAY, ''))
    .replace(/(?<=[日일])(?=\d)/, ' ')
    .replace(ERA_YEAR, (_, era, year) => String(ERAS[era] + (Number(year) || 1)))
    .replace(MINGUO_YEAR, (year) => String(ERAS.民國 + Number(year)))
    .replace(THAI_DATE, thaiDate)
    .replace(BUDDHIST_YEAR, (year) => String(Number(year) - 543))
    .replace(/^(\d{4})[年년] ?(\d\d?)[月월]$/, '$1-$2-1');
}

/** Reads "113/03/11", "99/12/31" and "1130311" as dates of Taiwan's calendar. */
export function readMinguoDate(cell: string): Stamp | undefined {
  const match = cell.length <= MAX_VALUE_LENGTH ? MINGUO_DATE.exec(cell.replace(WEEKDAY, '')) : null;
  if (!match) return undefined;
  const midnight = midnightOf(ERAS.民國 + Number(match[1]), Number(match[2] ?? match[4]), Number(match[3] ?? match[5]));
  return withClock(midnight, westernClock(match[6]));
}
