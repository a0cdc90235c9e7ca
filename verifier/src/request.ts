import { findWarnings, type Warning } from '#certificates/names/booking-warnings';
import { splitPnrName, toPassportForm } from '#certificates/names/passport-form';
import { readDate } from '#certificates/validity';
import type { JudgeRequest } from '#judging/judge';
import { InputError } from '#shared/errors';
import { ACCEPT_VALUES, parseAccept } from '#shared/protocol/accept';
import { Mode } from '#shared/protocol/conditions';
import { parsePlace } from '#shared/protocol/countries';
import { formatTime, toSeconds, withOwnOffset } from '#shared/protocol/time';

/** What to check a certificate against. A name or date that is not given is not compared. */
export interface VerifyOptions {
  /** When it must be valid: a Date, or ISO 8601 with an offset. Default: now. */
  at?: Date | string;
  /** When the trip begins, if that is earlier: the certificate must be valid from then until `at`. */
  departure?: Date | string;
  /** The destination whose rules apply: `NL`, or `NL-NH` with a region. */
  to?: string;
  /** What is asked for, as in a booking: `['yellow-fever']`. Default: any certificate, and no disease's window applies. */
  accept?: readonly string[];
  /** The categories of a provider's own rules, as in a booking. Default: `['Standard']`. */
  category?: readonly string[];
  /** The language of the reasons, such as `de`. Default: English. */
  lang?: string;
  familyName?: string;
  givenName?: string;
  /** `YYYY-MM-DD`. */
  dob?: string;
  /** Default: `cryptographic`, or `full` with `to`. */
  mode?: keyof typeof Mode;
}

/** Throws InputError. `spell` gives an option's name as the caller wrote it. */
export function toRequest(options: VerifyOptions, spell = (option: string): string => option): JudgeRequest {
  const now = toSeconds(Date.now());
  // A misspelt `dob` would otherwise go uncompared, and the certificate pass.
  const unknown = Object.keys(options).find((option) => !Object.hasOwn(EXPECTED, option));
  if (unknown) throw new InputError(`${unknown} is no option: use ${Object.keys(EXPECTED).join(', ')}`);

  function read<K extends keyof VerifyOptions, T>(
    option: K,
    parse: (value: NonNullable<VerifyOptions[K]>) => T | undefined,
  ): T | undefined {
    const value = options[option];
    if (value === undefined || value === null) return undefined;
    const parsed = hasType(option, value) ? parse(value) : undefined;
    if (parsed === undefined) throw new InputError(`${spell(option)} must be ${EXPECTED[option]}`);
    return parsed;
  }

  const time = read('at', readTime) ?? formatTime(now);
  const place = read('to', parsePlace);
  const type = read('accept', parseAccept);
  const mode = read('mode', readMode) ?? (place ? Mode.full : Mode.cryptographic);
  const names = [read('familyName', checkName), read('givenName', checkName)];
  const parted = splitPnrName(names[0] ?? '', names[1] ?? '');
  const [fnt, gnt] = parted.map((name) => (name ? toPassportForm(name) : undefined));
  const holder = { fnt, gnt, dob: read('dob', (date) => readDate(date) || undefined) };
  const uncompared = HOLDER.filter((field) => holder[field] === undefined);

  if (mode === Mode.full && !place) throw new InputError(`full mode needs ${spell('to')}, the destination`);
  if (mode === Mode.structure && uncompared.length < HOLDER.length) {
    throw new InputError('structure mode compares no name or date of birth: leave them out, or use another mode');
  }
  // Spelled out, since spreading here took a tenth of a whole verification.
  const conditions = {
    validationClock: time,
    validFrom: read('departure', readTime) ?? time,
    validTo: time,
    coa: place?.country,
    roa: place?.region,
    type,
    category: read('category', (names) => [...names]),
    lang: read('lang', String),
    fnt,
    gnt,
    dob: holder.dob,
  };
  return { mode, now, uncompared, acceptsAnything: !type, conditions };
}

/** The likely slips in options that `toRequest` accepts. Each `field` is an option's name. */
export const warningsFor = ({ familyName, givenName, dob, to, at }: VerifyOptions): Warning[] =>
  findWarnings(
    [
      ['familyName', 'name', familyName],
      ['givenName', 'name', givenName],
      ['dob', 'birthDate', dob],
      ['to', 'place', to],
      ['at', 'arrival', at && readTime(at)],
    ],
    toSeconds(Date.now()),
  );

const HOLDER = ['fnt', 'gnt', 'dob'] as const;
const A_NAME = 'a name in Latin, Cyrillic or Greek letters, such as the passport has it';
const A_TIME = 'a time with its offset, such as 2022-03-21T12:00:00Z or 2022-03-21T13:00+01:00';
const EXPECTED: Record<keyof VerifyOptions, string> = {
  at: A_TIME,
  departure: A_TIME,
  to: "a country's two-letter code, such as NL, or NL-NH with a region",
  accept: `a list of one or more of ${ACCEPT_VALUES.join(', ')}`,
  category: 'a list of names',
  lang: 'a language tag, such as de',
  familyName: A_NAME,
  givenName: A_NAME,
  dob: 'a date as YYYY-MM-DD, or YYYY-MM or YYYY if no more is known',
  mode: 'structure, cryptographic or full',
};

function hasType(option: keyof VerifyOptions, value: unknown): boolean {
  if (option === 'accept' || option === 'category') {
    return Array.isArray(value) && value.every((item) => typeof item === 'string');
  }
  return typeof value === 'string' || (EXPECTED[option] === A_TIME && value instanceof Date);
}

const readTime = (at: Date | string): string | undefined =>
  withOwnOffset(at instanceof Date ? (at.toJSON() ?? '') : at);

const readMode = (name: string): Mode | undefined => new Map(Object.entries(Mode)).get(name.toLowerCase());

/** An empty name is a script's unset variable more often than a wish to compare nothing. */
const checkName = (name: string): string | undefined =>
  /\p{L}/u.test(name) && toPassportForm(name) !== undefined ? name : undefined;
