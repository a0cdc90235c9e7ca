// A test certificate for each value of a booking's `accept`.
import { randomBytes } from 'node:crypto';
import { TestType } from '#certificates/dcc/payload';
import { toPassportForm } from '#certificates/names/passport-form';
import { dayNumber } from '#certificates/validity';
import { type AcceptValue, isTravelDisease, type TravelDisease } from '#shared/protocol/accept';
import { DAY_SECONDS, formatTime, toSeconds } from '#shared/protocol/time';
import { COUNTRY, type DocumentSigner, type Format, signPayload } from './signer.js';

/** A key signs one format only. */
export type Signers = Record<Format, DocumentSigner>;

export interface CertificateRequest {
  familyName: string;
  givenName?: string;
  dateOfBirth: string;
  type: AcceptValue;
  /** The day of the dose, of the test, or of a recovery's positive test. Default: a day that makes it count for a week. */
  date?: string;
  /** Only for `v`. Default: 2 of 2. */
  dose?: [number: number, seriesLength: number];
}

const AUTHORITY = 'TEST ONLY - not a real certificate';
const LIFE_DAYS = 365;

/** A test is fresh. Anything else is old enough to have begun to count, also a polio dose after its 28 days. */
const defaultAgeInDays = (type: AcceptValue): number => (type.startsWith('t') ? 0 : 60);

const toDate = (day: number): string => formatTime(day * DAY_SECONDS).slice(0, 10);

/** Gives the `HC1:` text. `now` is in milliseconds. */
export function issueCertificate(signers: Signers, request: CertificateRequest, now = Date.now()): string {
  const { type, date } = request;
  const today = Math.floor(toSeconds(now) / DAY_SECONDS);
  const day = date ? dayNumber(date) : today - defaultAgeInDays(type);
  // A certificate that is older than what it proves would be implausible.
  const iat = Math.max(today, day) * DAY_SECONDS;
  const [format, payload] = isTravelDisease(type)
    ? (['icvp', icvpPayload(request, type, day)] as const)
    : (['dcc', dccPayload(request, type, day)] as const);
  return signPayload(signers[format], payload, { format, iat, exp: iat + LIFE_DAYS * DAY_SECONDS }).text;
}

type CovidType = Exclude<AcceptValue, TravelDisease>;
type Entry = (day: number, request: CertificateRequest) => object;

const negativeTest =
  (method: object): Entry =>
  (day) => ({ ...method, sc: formatTime(day * DAY_SECONDS), tr: '260415000', tc: 'Test laboratory' });
const pcrTest = negativeTest({ tt: TestType.nucleicAcid });

/** The codes are real ones, so that the certificates also pass with the EU's value sets loaded. */
const DCC_ENTRIES: Record<CovidType, [member: 'v' | 'r' | 't', entry: Entry]> = {
  v: [
    'v',
    (day, { dose: [dn, sd] = [2, 2] }) => ({
      vp: '1119349007',
      mp: 'EU/1/20/1528',
      ma: 'ORG-100030215',
      dn,
      sd,
      dt: toDate(day),
    }),
  ],
  r: ['r', (day) => ({ fr: toDate(day), df: toDate(day + 11), du: toDate(day + 180) })],
  t: ['t', pcrTest],
  tp: ['t', pcrTest],
  tr: ['t', negativeTest({ tt: TestType.antigen, ma: '1232' })],
};

function dccPayload(request: CertificateRequest, type: CovidType, day: number): object {
  const { familyName: fn, givenName: gn, dateOfBirth: dob } = request;
  const [member, entry] = DCC_ENTRIES[type];
  const ci = `URN:UVCI:01:${COUNTRY}:TEST/${randomBytes(10).toString('hex').toUpperCase()}`;
  return {
    ver: '1.3.0',
    nam: { fn, fnt: toPassportForm(fn), ...(gn && { gn, gnt: toPassportForm(gn) }) },
    dob,
    [member]: [{ tg: '840539006', ...entry(day, request), co: COUNTRY, is: AUTHORITY, ci }],
  };
}

/** WHO's product ids of 2025 begin with the type of vaccine, so they need no table to be understood. */
const VACCINE_TYPES: Record<TravelDisease, string> = {
  'yellow-fever': 'YellowFever',
  polio: 'PolioVaccineInactivatedI',
  'meningococcal-acwy': 'MeningococcalACYW135conj',
};

function icvpPayload({ familyName, givenName, dateOfBirth }: CertificateRequest, type: TravelDisease, day: number) {
  return {
    n: givenName ? `${givenName} ${familyName}` : familyName,
    dob: dateOfBirth,
    v: { vp: `${VACCINE_TYPES[type]}Product${'0'.repeat(32)}`, dt: toDate(day), bo: 'TEST', is: AUTHORITY },
  };
}
