// Invented people, and their certificates.
import { hash } from 'node:crypto';
import { toPassportForm } from '#certificates/names/passport-form';
import type { Verdict } from '#shared/protocol/results';
import { formatTime, toSeconds } from '#shared/protocol/time';
import type { Traveller } from '../airline/booking-api.js';
import { type Issuer, issue } from '../issuer.js';

/** A verdict, then the checks that did not pass. */
export type Expected = [Verdict, ...string[]];

export interface Sample {
  id: string;
  title: string;
  holder: Traveller;
  /** The traveller who presents it, if that is not its holder. */
  presenter?: Traveller;
  flight: Expected;
  concert: Expected;
  /** Issued anew each time, so that its dates fit however long the demo has been running. */
  issue(): string;
}

const ILKA = { givenName: 'Ilka', familyName: 'Brückenau', dateOfBirth: '1984-05-17' };
const TOMAS = { givenName: 'Tomás', familyName: 'Brückenau', dateOfBirth: '1982-11-02' };
const NELE = { givenName: 'Nele Sofie', familyName: 'Brückenau', dateOfBirth: '2009-08-23' };
const STRANGER = { givenName: 'Casimir', familyName: 'Oudewater', dateOfBirth: '1971-01-30' };
export const FAMILY: Traveller[] = [ILKA, TOMAS, NELE];

const DAY = 86_400;
const inDays = (days: number): number => toSeconds(Date.now()) + Math.round(days * DAY);
const dateInDays = (days: number): string => formatTime(inDays(days)).slice(0, 10);
const identifierOf = (id: string): string => `URN:UVCI:01:DE:SAMPLE/${id.replaceAll('-', '').toUpperCase()}`;

type Entry = () => [type: 'v' | 'r' | 't', fields: object];
const vaccination =
  (dn: number, sd: number, daysAgo = 60): Entry =>
  () => ['v', { vp: '1119349007', mp: 'EU/1/20/1528', ma: 'ORG-100030215', dn, sd, dt: dateInDays(-daysAgo) }];
const recovery: Entry = () => ['r', { fr: dateInDays(-50), df: dateInDays(-39), du: dateInDays(130) }];
const pcrTest: Entry = () => ['t', { tt: 'LP6464-4', sc: formatTime(inDays(-0.1)), tr: '260415000', tc: 'Sample lab' }];

type Draft = Omit<Sample, 'issue' | 'concert'> & {
  concert?: Expected;
  entry: Entry;
  ageInDays?: number;
  isForged?: true;
};

const booster = { holder: ILKA, entry: vaccination(3, 3) };
const DRAFTS: Draft[] = [
  { id: 'valid', title: 'Valid, with a booster', ...booster, flight: ['OK'] },
  {
    id: 'two-doses',
    title: 'Two doses',
    holder: TOMAS,
    entry: vaccination(2, 2),
    flight: ['OK'],
    concert: ['NOK', 'HALL-0001'],
  },
  { id: 'recovered', title: 'Recovered', holder: NELE, entry: recovery, flight: ['OK'] },
  {
    id: 'pcr-test',
    title: 'Negative PCR test',
    holder: TOMAS,
    entry: pcrTest,
    flight: ['OK'],
    concert: ['NOK', 'HALL-0001'],
  },
  {
    id: 'first-dose',
    title: 'First dose only',
    holder: ILKA,
    entry: vaccination(1, 2),
    flight: ['CHK', 'VR-NL-0001'],
    concert: ['NOK', 'VR-NL-0001', 'HALL-0001'],
  },
  {
    id: 'expired',
    title: 'Expired',
    holder: ILKA,
    entry: vaccination(3, 3, 400),
    ageInDays: 400,
    flight: ['NOK', 'EXPIRED', 'EXPIREDONDATE'],
  },
  { id: 'revoked', title: 'Revoked', ...booster, flight: ['NOK', 'REVOKED'] },
  {
    id: 'somebody-else',
    title: "Somebody else's",
    ...booster,
    holder: STRANGER,
    presenter: ILKA,
    flight: ['NOK', 'FNTNOMATCH', 'GNTNOTMATCH', 'DOBNOMATCH'],
  },
  { id: 'forged', title: 'Forged', ...booster, isForged: true, flight: ['NOK', 'SIGNATURE'] },
];

/** The forger names the issuer's key, and signs with another. */
export const samplesOf = (issuer: Issuer, forger: Issuer): Sample[] =>
  DRAFTS.map(({ entry, ageInDays = 0.05, isForged, ...sample }) => ({
    concert: sample.flight,
    ...sample,
    issue() {
      const { familyName: fn, givenName: gn, dateOfBirth: dob } = sample.holder;
      const [type, fields] = entry();
      const payload = {
        ver: '1.3.0',
        nam: { fn, fnt: toPassportForm(fn), gn, gnt: toPassportForm(gn) },
        dob,
        [type]: [{ tg: '840539006', ...fields, co: 'DE', is: 'Sample authority', ci: identifierOf(sample.id) }],
      };
      return issue(isForged ? { ...issuer, key: forger.key } : issuer, payload, { iat: inDays(-ageInDays) }).text;
    },
  }));

export const revocationsOf = ({ country, kid }: Issuer): object => ({
  country,
  kid,
  expires: formatTime(inDays(800)),
  hashType: 'UCI',
  entries: [{ hash: hash('sha256', identifierOf('revoked'), 'buffer').toString('base64', 0, 16) }],
});
