import { offsetOf, parseTime, withOwnOffset } from '#shared/protocol/time';
import type { CommonTexts } from './texts/en.js';

/** A partial date, such as `1964`, is shown as it stands. */
export function formatDate(t: CommonTexts, date: string): string {
  const time = /^\d{4}-\d\d-\d\d$/.test(date) ? Date.parse(date) : Number.NaN;
  return Number.isNaN(time)
    ? date
    : new Intl.DateTimeFormat(t.locale, { dateStyle: 'long', timeZone: 'UTC' }).format(time);
}

/** A time with an offset is the local one, as on the ticket. A time in UTC is shown in the device's time zone. */
export function formatTime(t: CommonTexts, time: string): string {
  const [seconds, offset] = [parseTime(time), offsetOf(time)];
  if (seconds === undefined) return time;
  const style = { day: 'numeric', month: 'short', year: 'numeric', hour: '2-digit', minute: '2-digit' } as const;
  const date = new Date((seconds + offset) * 1000);
  return offset
    ? `${date.toLocaleString(t.locale, { ...style, timeZone: 'UTC' })} UTC${withOwnOffset(time)?.slice(-6)}`
    : date.toLocaleString(t.locale, { ...style, timeZoneName: 'short' });
}
