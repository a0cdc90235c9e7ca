/** Milliseconds since 1970, like `Date.now`. */
export type Clock = () => number;

const TIME = /^(\d{4}-\d\d-\d\d)[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)?(Z|[+-]\d\d(?::?\d\d)?)$/i;

export const toSeconds = (milliseconds: number): number => Math.floor(milliseconds / 1000);

/** The only form that all wallets parse: whole seconds and `Z`. */
export const formatTime = (seconds: number): string => new Date(seconds * 1000).toISOString().replace('.000Z', 'Z');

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
