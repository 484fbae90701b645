/**
 * Times to dates and back. The Gregorian calendar repeats every 400 years, weekdays included, so a year
 * beyond the range of a JavaScript date is worked out in the cycle that starts in 2000.
 */
import type { Clock } from '../../host.ts';
import {
  addIntegers,
  floorDivideIntegers,
  moduloIntegers,
  multiplyIntegers,
} from '../../values/arithmetic.ts';
import { subtractIntegers } from '../../values/arithmetic.ts';
import type { Integer } from '../../values/numbers.ts';

const HOUR = 3600;
const DAY = 24 * HOUR;
const CYCLE_YEARS = 400;
const CYCLE_SECONDS = 146_097 * DAY;
const BASE_YEAR = 2000;
/** C counts years from 1900 in an `int`. */
const MIN_YEAR = 1900 - 2 ** 31;
const MAX_YEAR = 1900 + 2 ** 31 - 1;

/** A date as people write it. Its fields may be out of their ranges. */
export interface WallClock {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly min: number;
  readonly sec: number;
}

/** The fields have Lua's names and ranges. */
export interface CalendarDate extends WallClock {
  /** Sunday is 1. */
  readonly wday: number;
  readonly yday: number;
  readonly isdst: boolean;
  readonly utcOffset: number;
}

/** The date in the clock's zone, or without a clock in UTC. Gives nothing where C could not. */
export function dateAt(time: Integer, clock: Clock | undefined): CalendarDate | undefined {
  const utcOffset = clock?.utcOffset(Number(time)) ?? 0;
  const local = addIntegers(time, utcOffset);
  const date = new Date(Number(moduloIntegers(local, CYCLE_SECONDS)) * 1000);
  const year = date.getUTCFullYear() + CYCLE_YEARS * Number(floorDivideIntegers(local, CYCLE_SECONDS));
  if (year < MIN_YEAR || year > MAX_YEAR) return undefined;
  return {
    year,
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    min: date.getUTCMinutes(),
    sec: date.getUTCSeconds(),
    wday: date.getUTCDay() + 1,
    yday: Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0)) / (1000 * DAY)) + 1,
    isdst: clock !== undefined && utcOffset > Math.min(...seasonalOffsets(clock, year)),
    utcOffset,
  };
}

/** C's `mktime`. `isdst` says whether the date is in summer time, when the caller knows. */
export function timeOf(date: WallClock, isdst: boolean | undefined, clock: Clock): Integer {
  const local = secondsOf(date);
  const nearby = Number(local);
  // Around a change of the clocks, the earlier offset wins if it fits, and if neither does.
  const [before, after] = [clock.utcOffset(nearby - DAY), clock.utcOffset(nearby + DAY)];
  const fits = (offset: number): boolean => clock.utcOffset(nearby - offset) === offset;
  const offset = fits(before) || !fits(after) ? before : after;
  const seasons = seasonalOffsets(clock, date.year);
  const [standard, summer] = [Math.min(...seasons), Math.max(...seasons)];
  if (isdst === undefined || isdst === offset > standard) return subtractIntegers(local, offset);
  return subtractIntegers(local, !isdst ? standard : summer > standard ? summer : standard + HOUR);
}

export function daysInYear(year: number): number {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 366 : 365;
}

function secondsOf({ year, month, day, hour, min, sec }: WallClock): Integer {
  const months = (year - BASE_YEAR) * 12 + month - 1;
  const cycles = Math.floor(months / (12 * CYCLE_YEARS));
  const monthStart = Date.UTC(BASE_YEAR, months - cycles * 12 * CYCLE_YEARS) / 1000;
  return addIntegers(
    multiplyIntegers(cycles, CYCLE_SECONDS),
    monthStart + (day - 1) * DAY + hour * HOUR + min * 60 + sec,
  );
}

/** In January and in July. JavaScript does not tell of summer time, so the larger one is taken for it. */
function seasonalOffsets(clock: Clock, year: number): number[] {
  return [1, 7].map((month) =>
    clock.utcOffset(Number(secondsOf({ year, month, day: 1, hour: 0, min: 0, sec: 0 }))),
  );
}
