// What a certificate says, in words that fit any format. Checks see this, and never a format's own member names.
import type { Payload } from './dcc/payload.js';

/** A name in its own spelling, and as a passport's machine-readable zone has it. Either may be missing. */
export interface Name {
  native?: string | undefined;
  standardised?: string | undefined;
}

export interface Holder {
  familyName: Name;
  givenName: Name;
  /** As written. It may be partial or empty. */
  birthDate: string;
}

export type Disease = 'covid-19' | 'other';

export interface Dose {
  disease: Disease;
  /** `YYYY-MM-DD`, as all days here are. */
  date: string;
  /** Dose `number` of a series of `seriesLength`. A booster can be 2 of 1. */
  number: number;
  seriesLength: number;
}

interface Vaccination {
  type: 'v';
  doses: Dose[];
}

interface Test {
  type: 't';
  disease: Disease;
  method: 'nucleic-acid' | 'antigen' | 'other';
  /** Seconds. */
  sampledAt: number;
  result: 'negative' | 'positive' | 'unknown';
  /** An antigen test's number in the list of devices. */
  device: string | undefined;
}

interface Recovery {
  type: 'r';
  disease: Disease;
  /** The day of the first positive test. */
  positiveOn: string;
  firstDay: string;
  lastDay: string;
}

/** What a certificate proves. `type` is the letter by which a booking asks for it. */
export type Proof = Vaccination | Test | Recovery;
export type ProofType = Proof['type'];

/** A coded member, and the id of the value set that it draws from. */
export interface Code {
  valueSet: string;
  code: string;
}

export interface Credential {
  format: 'dcc';
  holder: Holder;
  /** As the issuer names itself, which is not always as a country: `CNAM`, `CH BAG`. */
  issuer: string | undefined;
  /** Where the vaccination or test took place, as written. */
  country: string | undefined;
  /** Whole seconds. */
  issuedAt: number;
  expiresAt: number;
  proof: Proof;
  /** The forms of its unique identifier under which it can be revoked. */
  identifiers: string[];
  codes(): Code[];
  hasEmptyMandatoryMember: boolean;
  /** Rules are written for a format's own members, so they get the payload and the version of its schema. */
  payload: Payload;
  schemaVersion: string;
}

export const DEVICE_VALUE_SET = 'covid-19-lab-test-manufacturer-and-name';

const TEST_TYPES = { 'nucleic-acid': 'tp', antigen: 'tr', other: 't' };

/** Whether a booking that accepts these types (`v`, `r`, `t`, `tp`, `tr`; any, if it names none) accepts the credential. */
export function coversType(types: readonly string[], { proof }: Credential): boolean {
  const names = [proof.type, proof.type === 't' && TEST_TYPES[proof.method]];
  return types.length === 0 || types.some((type) => names.includes(type.trim().toLowerCase()));
}
