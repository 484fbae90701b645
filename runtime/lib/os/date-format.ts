/** C's `strftime`, in the C locale. */
import { argumentError } from '../../vm/errors.ts';
import type { Meter } from '../../vm/meter.ts';
import { daysInYear, type CalendarDate } from './calendar.ts';

const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);
/** The `E` and `O` modifiers are allowed before these letters, and change nothing. */
const SPECIFIER = /%(E[cCxXyY]|O[deHImMSuUVwWy]|[^]?)/g;

/** A function of the date, or a format to expand in turn. */
type Meaning = string | ((date: CalendarDate, zoneName: () => string) => string);

const MEANINGS: Readonly<Record<string, Meaning | undefined>> = {
  a: ({ wday }) => WEEKDAYS[wday - 1].slice(0, 3),
  A: ({ wday }) => WEEKDAYS[wday - 1],
  b: ({ month }) => MONTHS[month - 1].slice(0, 3),
  B: ({ month }) => MONTHS[month - 1],
  c: '%a %b %e %T %Y',
  C: ({ year }) => `${Math.floor(year / 100)}`,
  d: ({ day }) => twoDigits(day),
  D: '%m/%d/%y',
  e: ({ day }) => `${day}`.padStart(2),
  F: '%Y-%m-%d',
  g: (date) => yearInCentury(isoWeek(date).year),
  G: (date) => `${isoWeek(date).year}`,
  h: '%b',
  H: ({ hour }) => twoDigits(hour),
  I: ({ hour }) => twoDigits(hour % 12 || 12),
  j: ({ yday }) => `${yday}`.padStart(3, '0'),
  m: ({ month }) => twoDigits(month),
  M: ({ min }) => twoDigits(min),
  n: '\n',
  p: ({ hour }) => (hour < 12 ? 'AM' : 'PM'),
  r: '%I:%M:%S %p',
  R: '%H:%M',
  S: ({ sec }) => twoDigits(sec),
  t: '\t',
  T: '%H:%M:%S',
  u: (date) => `${daysSinceMonday(date) + 1}`,
  U: ({ yday, wday }) => twoDigits(Math.floor((yday + 7 - wday) / 7)),
  V: (date) => twoDigits(isoWeek(date).week),
  w: ({ wday }) => `${wday - 1}`,
  W: (date) => twoDigits(Math.floor((date.yday + 6 - daysSinceMonday(date)) / 7)),
  x: '%D',
  X: '%T',
  y: ({ year }) => yearInCentury(year),
  Y: ({ year }) => `${year}`,
  z: ({ utcOffset }) => formatOffset(utcOffset),
  Z: (_date, zoneName) => zoneName(),
  '%': () => '%',
};

const STEPS_PER_CONVERSION = 50;

/** The name of the zone is slow to find, and seldom wanted. */
export function formatDate(
  format: string,
  date: CalendarDate,
  zoneName: () => string,
  meter: Meter | null = null,
): string {
  return format.replace(SPECIFIER, (_whole, specifier: string, offset: number) => {
    meter?.spend(STEPS_PER_CONVERSION);
    const meaning = MEANINGS[specifier.slice(-1)];
    if (meaning === undefined)
      throw argumentError(1, `invalid conversion specifier '${format.slice(offset)}'`);
    return typeof meaning === 'string' ? formatDate(meaning, date, zoneName) : meaning(date, zoneName);
  });
}

function twoDigits(value: number): string {
  return `${value}`.padStart(2, '0');
}

function yearInCentury(year: number): string {
  return twoDigits(year - Math.floor(year / 100) * 100);
}

function formatOffset(seconds: number): string {
  const minutes = Math.floor(Math.abs(seconds) / 60);
  return (seconds < 0 ? '-' : '+') + twoDigits(Math.floor(minutes / 60)) + twoDigits(minutes % 60);
}

function daysSinceMonday({ wday }: CalendarDate): number {
  return (wday + 5) % 7;
}

/** A week belongs to the year that its Thursday is in. */
function isoWeek(date: CalendarDate): { year: number; week: number } {
  const { year } = date;
  const thursday = date.yday - daysSinceMonday(date) + 3;
  if (thursday < 1) return { year: year - 1, week: Math.ceil((thursday + daysInYear(year - 1)) / 7) };
  return thursday > daysInYear(year) ? { year: year + 1, week: 1 } : { year, week: Math.ceil(thursday / 7) };
}
