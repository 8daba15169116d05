import { type Bar, DAY, MINUTE } from '../../core/bar.js';
import { isCalendarDate } from '../cells/calendar-date.js';
import type { Stamp } from '../cells/stamp.js';
import { findZone, instantsOf, type Zone } from '../cells/time-zone.js';
import { option, quoted, type Reading } from '../reading.js';
import type { Row } from './row.js';
import { stampText } from './stamp-column.js';
import type { TablePlan } from './table-plan.js';

const MOST_ZONES = 1000;

/** Sets the time of each bar from its date, time of day and zone. */
export class TimeReader {
  private readonly marketZone: Zone | undefined;
  private readonly unstatedZone: Zone | undefined;
  private readonly zones = new Map<string, Zone | undefined>();
  private previous = Number.NaN;
  private isFalling = false;

  constructor(private readonly reading: Reading) {
    const zoneOf = (name: string | undefined) => (name === undefined ? undefined : findZone(name));
    this.marketZone = zoneOf(reading.settings.timeZone ?? reading.declaredZone);
    this.unstatedZone = this.marketZone ?? zoneOf(reading.precedent.timeZone);
  }

  /** `date` is what the plan read from the row's date cell. */
  stamp(bar: Bar, date: Stamp | undefined, row: Row, plan: TablePlan): Bar {
    if (!date) throw this.badDate(row, plan);
    let { wall, zone: zoneName } = date;
    if (plan.time) {
      const cell = stampText(plan.time, row);
      const clock = plan.time.read(cell);
      if (!clock) {
        const remedy = `Correct it, or give the format with the option ${option('timeFormat')}`;
        throw this.reading.error('QUOTE_TIME_INVALID', row.line, `${quoted(cell)} is not a time of day. ${remedy}.`);
      }
      wall = Math.floor(wall / DAY) * DAY + clock.wall;
      zoneName = clock.zone ?? zoneName;
    }
    const zone = zoneName === undefined ? this.unstatedZone : this.zoneNamed(zoneName, row.line);
    bar.time = zone ? this.instantOf(wall, zone) : wall;
    const offset = (this.marketZone ?? zone)?.(bar.time);
    if (offset) bar.utcOffset = offset;
    return bar;
  }

  /** In the hour that summer's end repeats, takes the instant that keeps the rows moving the way they were. */
  private instantOf(wall: number, zone: Zone): number {
    const [early, late] = instantsOf(wall, zone);
    const repeatsHour = (time: number) => time === this.previous && wall % (60 * MINUTE) === 0;
    const isLate = this.isFalling
      ? late <= this.previous && !repeatsHour(late)
      : early < this.previous || repeatsHour(early);
    const time = isLate ? late : early;
    if (time !== this.previous) this.isFalling = time < this.previous;
    this.previous = time;
    return time;
  }

  private zoneNamed(name: string, line: number): Zone {
    if (!this.zones.has(name) && this.zones.size < MOST_ZONES) this.zones.set(name, findZone(name));
    const zone = this.zones.get(name) ?? (/^[a-z]+$/i.test(name) ? this.marketZone : undefined);
    if (zone) return zone;
    const remedy = `Name the zone, in the form America/Chicago or Asia/Shanghai, with the option ${option('timeZone')}`;
    throw this.reading.error(
      'QUOTE_ZONE_UNKNOWN',
      line,
      `${quoted(name)} is not the name of one time zone. ${remedy}.`,
    );
  }

  private badDate(row: Row, { date }: TablePlan): Error {
    const cell = stampText(date, row);
    const isOtherOrder = date.format === 'calendar' && isCalendarDate(cell);
    const expected = date.format === 'calendar' ? 'a date' : `a date in the format ${quoted(date.format)}`;
    const cause = isOtherOrder
      ? `the date ${quoted(cell)} is not written like the others${date.order ? ` (${date.order})` : ''}`
      : `${quoted(cell)} is not ${expected}`;
    const remedy = `Correct it, or set the option ${option(isOtherOrder ? 'dateOrder' : 'dateFormat')}`;
    return this.reading.error('QUOTE_DATE_INVALID', row.line, `${cause}. ${remedy}.`);
  }
}
