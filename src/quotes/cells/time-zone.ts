import { DAY, MINUTE } from '../../core/bar.js';

/** Gives the minutes by which a zone is ahead of UTC at an instant. */
export type Zone = (time: number) => number;

/** CST and IST are left out, since each stands for several zones. */
const ABBREVIATIONS = new Map(
  Object.entries({
    'Z UT UTC GMT WET': 0,
    'BST CET MEZ WEST': 60,
    'CEST MESZ EET SAST': 120,
    'EEST MSK': 180,
    'HKT SGT': 480,
    'JST KST': 540,
    AEST: 600,
    AEDT: 660,
    EDT: -240,
    'EST CDT': -300,
    MDT: -360,
    'MST PDT': -420,
    PST: -480,
  }).flatMap(([names, offset]) => names.split(' ').map((name) => [name, offset] as const)),
);
const REGIONS = new Map([
  ['ET', 'America/New_York'],
  ['CT', 'America/Chicago'],
  ['PT', 'America/Los_Angeles'],
]);
const LARGEST_OFFSET = 14 * 60;
const CACHED_DAYS = 64;

function parseOffset(text: string): number | undefined {
  const match = /^(?:GMT|UTC)?([-+−])(\d\d?)(?::?([0-5]\d))?(?::\d\d)?$/.exec(text);
  if (!match) return ABBREVIATIONS.get(text);
  const minutes = Number(match[2]) * 60 + Number(match[3] ?? 0);
  if (minutes > LARGEST_OFFSET) return undefined;
  return match[1] === '+' ? minutes : 0 - minutes;
}

function namedZone(timeZone: string): Zone | undefined {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    return undefined;
  }
  const lookUp = (time: number) => parseOffset(format.format(time).replace(/^.*GMT/, 'GMT')) ?? 0;
  // Intl is slow, so it is asked about single instants only on the days when the clocks change.
  const atMidnight = new Map<number, number>();
  const onDay = (day: number) => {
    if (atMidnight.size > CACHED_DAYS) atMidnight.clear();
    const offset = atMidnight.get(day) ?? lookUp(day * DAY);
    atMidnight.set(day, offset);
    return offset;
  };
  return (time) => {
    const day = Math.floor(time / DAY);
    const offset = onDay(day);
    return offset === onDay(day + 1) ? offset : lookUp(time);
  };
}

/** The zone with this offset, abbreviation or IANA name. */
export function findZone(name: string): Zone | undefined {
  const offset = parseOffset(name.toUpperCase());
  if (offset !== undefined) return () => offset;
  const region = REGIONS.get(name.toUpperCase()) ?? name;
  return region.includes('/') ? namedZone(region) : undefined;
}

/** The earlier and later instant of a wall-clock time. They differ only in the hour that summer's end repeats. */
export function instantsOf(wall: number, zone: Zone): [number, number] {
  const before = zone(wall - DAY);
  const after = zone(wall + DAY);
  const first = wall - before * MINUTE;
  const second = wall - after * MINUTE;
  if (before === after || zone(second) !== after) return [first, first];
  return [zone(first) === before ? first : second, second];
}
