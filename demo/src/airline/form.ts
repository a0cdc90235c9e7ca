// The booking form as it was filled in, and what is wrong with it.
import { ApiError } from 'dcc-validation/client';
import { isDate } from '#shared/protocol/time';
import type { Traveller } from './orders.js';

const ROWS = 4;
export const MAX_NAME_LENGTH = 60;

export interface Form {
  offer: string;
  /** Blank rows are not booked. */
  rows: Traveller[];
  /** For each wrong field's name, the sentence to show beside it. */
  mistakes: Map<string, string>;
}

const BLANK: Traveller = { givenName: '', familyName: '', dateOfBirth: '' };

export const fieldName = (field: keyof Traveller, row: number): string => `${field}${row + 1}`;
export const isFilled = (row: Traveller): boolean => Object.values(row).some(Boolean);

export const newForm = (offer: string, travellers: Traveller[]): Form => ({
  offer,
  rows: Array.from({ length: ROWS }, (_, row) => travellers[row] ?? BLANK),
  mistakes: new Map(),
});

export function readForm(fields: URLSearchParams): Form {
  const rows = Array.from({ length: ROWS }, (_, row) => {
    const read = (field: keyof Traveller): string => fields.get(fieldName(field, row))?.trim() ?? '';
    return { givenName: read('givenName'), familyName: read('familyName'), dateOfBirth: read('dateOfBirth') };
  });
  const mistakes = new Map<string, string>();
  for (const [row, traveller] of rows.entries()) {
    if (!isFilled(traveller)) continue;
    for (const [field, sentence] of mistakesOf(traveller)) mistakes.set(fieldName(field, row), sentence);
  }
  if (!rows.some(isFilled)) mistakes.set(fieldName('givenName', 0), 'Enter at least one person.');
  return { offer: fields.get('offer') ?? '', rows, mistakes };
}

function* mistakesOf(traveller: Traveller): Generator<[keyof Traveller, string]> {
  const { givenName, familyName, dateOfBirth } = traveller;
  if (!givenName && !familyName) yield ['givenName', 'Enter the name as it is in the passport.'];
  for (const field of ['givenName', 'familyName'] as const) {
    if (traveller[field].length > MAX_NAME_LENGTH) yield [field, `Use at most ${MAX_NAME_LENGTH} characters.`];
  }
  if (!isDate(dateOfBirth)) yield ['dateOfBirth', 'Enter the day, month and year of birth.'];
  else if (dateOfBirth < '1900' || new Date(dateOfBirth) > new Date()) {
    yield ['dateOfBirth', 'Enter a date between 1900 and today.'];
  }
}

/** Marks the field, if the decorator refused a traveller: its `detail` begins with the path. Gives whether it did. */
export function noteRefusal({ rows, mistakes }: Form, error: unknown): boolean {
  const path = error instanceof ApiError && /^travellers\[(\d+)\](?:\.(\w+))?:/.exec(error.detail);
  if (!path) return false;
  const row = rows.indexOf(rows.filter(isFilled)[Number(path[1])] as Traveller);
  const field = (path[2] ?? 'givenName') as keyof Traveller;
  const what = field === 'dateOfBirth' ? 'the date of birth' : 'the name in Latin letters,';
  mistakes.set(fieldName(field, row), `Enter ${what} as it is in the passport.`);
  return true;
}
