import type { Verdict } from '#shared/protocol/results';
import { withoutTime } from '../dcc/lenient.js';

export function compareBirthDates(booked: string, certified: string): Verdict {
  const [a, b] = [partsOf(booked), partsOf(certified)];
  if (!a || !b) return compareAsText(booked.trim(), certified);
  if (a.some((part, at) => part && b[at] && part !== b[at])) return 'NOK';
  const hasYear = a[0] !== undefined;
  return hasYear && a.every((part, at) => part === b[at]) ? 'OK' : 'CHK';
}

/** For a form that we do not read, like `14.04.1979`. Without a year in it, it says nothing: `unknown`. */
function compareAsText(booked: string, certified: string): Verdict {
  if (booked === certified) return /[12]\d{3}/.test(booked) ? 'OK' : 'CHK';
  return booked === '' || certified === '' ? 'CHK' : 'NOK';
}

/** Year, month and day, each undefined where it is left out or written as `XX` or `00`. */
function partsOf(date: string): (string | undefined)[] | undefined {
  const match = /^(?:(\d{4}|XXXX)(?:-(\d\d|XX)(?:-(\d\d|XX))?)?)?$/i.exec(withoutTime(date.trim()));
  return match?.slice(1).map((part) => (part && Number(part) > 0 ? part : undefined));
}
