// An EU Digital COVID Certificate as a Credential.
import { isObject, type Json } from '#shared/json';
import { parseLooseTime } from '#shared/protocol/time';
import { type Code, type Credential, DEVICE_VALUE_SET, type Disease, isFilled, type Proof } from '../credential.js';
import type { Fault, Strictness } from '../envelope.js';
import type { Claims } from '../hcert/claims.js';
import { readLeniently } from './lenient.js';
import { type EntryType, type Payload, type Recovery, type Test, TestType, type Vaccination } from './payload.js';
import { readStrictly } from './strict.js';

const COVID_19 = '840539006';
const TestResult = { detected: '260373001', notDetected: '260415000' } as const;

/** Which value set each coded member draws from. */
const COMMON_SETS = { tg: 'disease-agent-targeted', co: 'country-2-codes' };
const VALUE_SETS: Record<EntryType, [member: string, valueSet: string][]> = {
  v: Object.entries({
    ...COMMON_SETS,
    vp: 'sct-vaccines-covid-19',
    mp: 'vaccines-covid-19-names',
    ma: 'vaccines-covid-19-auth-holders',
  }),
  t: Object.entries({ ...COMMON_SETS, tt: 'covid-19-lab-test-type', tr: 'covid-19-lab-result', ma: DEVICE_VALUE_SET }),
  r: Object.entries(COMMON_SETS),
};

type Entry = Vaccination | Test | Recovery;

export function readDcc(written: Json, { iss, iat, exp }: Claims, strictness: Strictness): Credential | Fault {
  if (exp === undefined) return 'CBOR';
  const payload = strictness === 'strict' ? readStrictly(written) : readLeniently(written);
  if (!payload) return 'SCHEMA';
  const { nam, dob, ver, v, t, r } = payload;
  const entry = (v ?? t ?? r)?.[0] as Entry;
  const proof = v ? vaccinationOf(v[0]) : t ? testOf(t[0]) : recoveryOf(entry as Recovery);
  const untrimmed = untrimmedIdentifier(written, proof.type) ?? entry.ci;
  return {
    format: 'dcc',
    holder: {
      familyName: { native: nam.fn, standardised: nam.fnt },
      givenName: { native: nam.gn, standardised: nam.gnt },
      birthDate: dob,
    },
    issuer: iss,
    country: entry.co,
    issuedAt: iat,
    expiresAt: exp,
    proof,
    identifiers: untrimmed === entry.ci ? [entry.ci] : [entry.ci, untrimmed],
    codes: () => codesOf(entry, proof.type),
    hasEmptyMandatoryMember: !mandatoryTexts(payload, entry).every(isFilled),
    payload,
    schemaVersion: ver,
  };
}

const diseaseOf = ({ tg }: Entry): Disease => (tg === COVID_19 ? 'covid-19' : 'other');

const vaccinationOf = (entry: Vaccination): Proof => ({
  type: 'v',
  doses: [{ disease: diseaseOf(entry), date: entry.dt, series: { number: entry.dn, length: entry.sd } }],
});

const testOf = (entry: Test): Proof => ({
  type: 't',
  disease: diseaseOf(entry),
  method: entry.tt === TestType.nucleicAcid ? 'nucleic-acid' : entry.tt === TestType.antigen ? 'antigen' : 'other',
  sampledAt: parseLooseTime(entry.sc) ?? Number.NaN,
  sampledOn: entry.sc.slice(0, 10),
  result: entry.tr === TestResult.notDetected ? 'negative' : entry.tr === TestResult.detected ? 'positive' : 'unknown',
  device: memberOf(entry, 'ma'),
});

const recoveryOf = (entry: Recovery): Proof => ({
  type: 'r',
  disease: diseaseOf(entry),
  positiveOn: entry.fr,
  firstDay: entry.df,
  lastDay: entry.du,
});

/** The lenient schema leaves optional members unchecked, so a device's number may be written as a number. */
function memberOf(entry: Entry, name: string): string | undefined {
  const value: unknown = Reflect.get(entry, name);
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
}

function codesOf(entry: Entry, type: EntryType): Code[] {
  const codes: Code[] = [];
  for (const [member, valueSet] of VALUE_SETS[type]) {
    const code = memberOf(entry, member);
    if (code !== undefined) codes.push({ valueSet, code });
  }
  return codes;
}

/**
 * Some schema versions let an antigen test leave out its device, but none allows it empty. A test's centre is not
 * among these, because the schema makes it optional and Slovakia's own sample leaves it empty.
 */
function mandatoryTexts({ ver, nam, v, t }: Payload, entry: Entry): string[] {
  const texts = [ver, [nam.fnt, nam.gnt, nam.fn, nam.gn].find(isFilled) ?? '', entry.tg, entry.co, entry.is, entry.ci];
  if (v) texts.push(v[0].vp, v[0].mp, v[0].ma);
  if (t) texts.push(t[0].tt, t[0].tr);
  const device = t?.[0].tt === TestType.antigen ? memberOf(entry, 'ma') : undefined;
  return device === undefined ? texts : [...texts, device];
}

/** An issuer who leaves a space around `ci` may well hash it too. */
function untrimmedIdentifier(written: Json, type: EntryType): string | undefined {
  const entries = isObject(written) && written[type];
  const ci = Array.isArray(entries) && entries.find(isObject)?.ci;
  return typeof ci === 'string' ? ci : undefined;
}
