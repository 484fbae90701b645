import type { Clock } from '../host.ts';

/** The range of a JavaScript date. */
const MAX_MILLISECONDS = 8.64e15;
/** Each knows the abbreviations of its own region, and calls other zones by their offset. */
const NAMING_LOCALES = ['en-US', 'en-GB', 'en-AU', 'en-IN', 'en-NZ', 'en-ZA', 'ja-JP'];

export const NODE_CLOCK: Clock = {
  now: () => Math.floor(Date.now() / 1000),
  processorSeconds,
  utcOffset,
  zoneName,
};

function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

function utcOffset(time: number): number {
  return Math.round(-60 * nearestDate(time).getTimezoneOffset()) + 0;
}

function zoneName(time: number): string {
  for (const locale of NAMING_LOCALES) {
    const parts = new Intl.DateTimeFormat(locale, { timeZoneName: 'short' }).formatToParts(nearestDate(time));
    const name = parts.find(({ type }) => type === 'timeZoneName')?.value ?? '';
    if (/^[A-Z]+$/.test(name)) return name;
  }
  const minutes = Math.abs(utcOffset(time)) / 60;
  const digits = `${Math.floor(minutes / 60) * 100 + Math.floor(minutes % 60)}`.padStart(4, '0');
  return (utcOffset(time) < 0 ? '-' : '+') + digits.replace(/00$/, '');
}

function nearestDate(time: number): Date {
  return new Date(Math.max(-MAX_MILLISECONDS, Math.min(time * 1000, MAX_MILLISECONDS)));
}
