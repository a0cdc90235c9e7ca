import type { Verdict } from '#shared/protocol/results';
import { withoutTime } from '#shared/protocol/time';

/** Year, month and day, each undefined where it is left out or written as `XX` or `00`. */
type DateParts = (number | undefined)[];

const YEAR = String.raw`(?<year>\d{4}|XXXX)`;
const [MONTH, DAY] = ['month', 'day'].map((name) => String.raw`(?<${name}>\d\d?|XX)`);

/** A date with slashes or dashes that ends in its year fits two forms, since Americans put the month first. */
const FORMS = [
  `(?:${YEAR}(?:[-./]${MONTH}(?:[-./]${DAY})?)?)?`,
  String.raw`${YEAR}(?<month>\d\d)(?<day>\d\d)`,
  `(?:${DAY}[-./])?${MONTH}[-./]${YEAR}`,
  `${MONTH}[-/]${DAY}[-/]${YEAR}`,
].map((form) => new RegExp(`^${form}$`, 'i'));

export function compareBirthDates(booked: string, certified: string): Verdict {
  if (booked === certified && /^[12]\d{3}-\d\d-\d\d$/.test(booked)) return 'OK';
  const [ours, theirs] = [readingsOf(booked), readingsOf(certified)];
  if (!ours.length || !theirs.length) return compareAsText(booked.trim(), certified);
  const verdicts = new Set(ours.flatMap((a) => theirs.map((b) => compareParts(a, b))));
  const [only = 'CHK', another] = verdicts;
  return another ? 'CHK' : only;
}

function compareParts(a: DateParts, b: DateParts): Verdict {
  if (a.some((part, at) => part && b[at] && part !== b[at])) return 'NOK';
  const hasYear = a[0] !== undefined;
  return hasYear && a.every((part, at) => part === b[at]) ? 'OK' : 'CHK';
}

/** Of a form that we do not read, like `14 APR 1979`, only the year can be compared. */
function compareAsText(booked: string, certified: string): Verdict {
  const [a, b] = [booked, certified].map((date) => /(?<!\d)[12]\d{3}(?!\d)/.exec(date)?.[0]);
  if (!a || !b) return 'CHK';
  return booked === certified ? 'OK' : a === b ? 'CHK' : 'NOK';
}

function readingsOf(date: string): DateParts[] {
  // Czech and Hungarian dates have spaces and a last dot: `14. 4. 1979`, `1979. 04. 14.`
  const compact = withoutTime(date.trim()).replace(/\. /g, '.').replace(/\.$/, '');
  return FORMS.flatMap((form) => {
    const { year, month, day } = form.exec(compact)?.groups ?? {};
    const parts = [year, month, day].map((part) => Number(part) || undefined);
    return form.test(compact) && (parts[1] ?? 0) <= 12 ? [parts] : [];
  });
}
