/** Milliseconds since 1970, like `Date.now`. */
export type Clock = () => number;

const TIME = /^(\d{4}-\d\d-\d\d)[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)?(Z|[+-]\d\d(?::?\d\d)?)$/i;

export const DAY_SECONDS = 86_400;
export const DAY_MS = 1000 * DAY_SECONDS;

export const toSeconds = (milliseconds: number): number => Math.floor(milliseconds / 1000);

let lastFormatted = { seconds: Number.NaN, text: '' };

/** Whole seconds and `Z`. Not all wallets parse a fraction of a second. */
export function formatTime(seconds: number): string {
  // `toISOString` is slow, and mostly asked for the current second again.
  if (seconds !== lastFormatted.seconds) {
    lastFormatted = { seconds, text: new Date(seconds * 1000).toISOString().replace('.000Z', 'Z') };
  }
  return lastFormatted.text;
}

/** Whether `YYYY-MM-DD` is in the calendar. `Date.parse` alone takes 30 February for a day in March. */
export function isDate(text: string): boolean {
  if (!/^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])$/.test(text)) return false;
  const day = Number(text.slice(8));
  return day <= 28 || new Date(text).getUTCDate() === day;
}

/** Reads an ISO 8601 time as whole seconds. One without an offset is ambiguous, and refused. */
export function parseTime(text: string): number | undefined {
  const [, date, hour, minute, second = '00', zone] = TIME.exec(text) ?? [];
  if (!date || !zone || !isDate(date)) return undefined;
  const offset = zone.length === 1 ? 'Z' : `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}`;
  const time = Date.parse(`${date}T${hour}:${minute}:${second}${offset}`);
  return Number.isNaN(time) ? undefined : time / 1000;
}

/** As `parseTime`, but a time without an offset is UTC, and a date is its first second, as they are for business rules. */
export const parseLooseTime = (text: string): number | undefined =>
  parseTime(text) ?? parseTime(`${text}Z`) ?? parseTime(`${text}T00:00Z`);

/** How many seconds a time that `parseTime` reads is ahead of UTC. */
export function offsetOf(text: string): number {
  if (text.endsWith('Z')) return 0;
  const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d):?(\d\d)?$/.exec(text) ?? [];
  return (sign === '-' ? -60 : 60) * (Number(hours) * 60 + Number(minutes));
}

/** The same time in whole seconds, keeping the offset that decides its calendar day: `2027-01-29T00:30:00+01:00`. */
export function withOwnOffset(text: string): string | undefined {
  const [seconds, offset] = [parseTime(text), offsetOf(text)];
  if (seconds === undefined) return undefined;
  const zone = `${offset < 0 ? '-' : '+'}${formatTime(Math.abs(offset)).slice(11, 16)}`;
  return formatTime(seconds + offset).replace('Z', offset ? zone : 'Z');
}

/** Cuts a time off a date, without converting it: a birthday is the same in every zone. */
export const withoutTime = (date: string): string => (/^\d{4}-\d\d-\d\d[T ]\d/i.test(date) ? date.slice(0, 10) : date);
