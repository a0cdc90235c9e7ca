// What a certificate says, in words that fit any format. Checks see this, and never a format's own member names.
import type { TravelDisease } from '#shared/protocol/accept';

interface FormatTraits {
  name: string;
  /** Whether it is made for COVID-19 alone, so that any other disease in it is its issuer's mistake. */
  isCovidOnly: boolean;
  /** Whether states' business rules are written for it. */
  hasStateRules: boolean;
  /** Whether states revoke it in batches of hashes. If not, its signer lists the identifiers that are revoked. */
  isRevokedInBatches: boolean;
}

export type Format = 'dcc' | 'icvp' | 'shc';

/** Where formats are judged differently. */
export const FORMATS: Record<Format, FormatTraits> = {
  dcc: { name: 'EU Digital COVID Certificate', isCovidOnly: true, hasStateRules: true, isRevokedInBatches: true },
  icvp: { name: 'ICVP (WHO)', isCovidOnly: false, hasStateRules: false, isRevokedInBatches: true },
  shc: { name: 'SMART Health Card', isCovidOnly: false, hasStateRules: false, isRevokedInBatches: false },
};

/** A name in its own spelling, and as a passport's machine-readable zone has it. Either may be missing. */
export interface Name {
  native?: string | undefined;
  standardised?: string | undefined;
}

export interface PersonName {
  familyName: Name;
  givenName: Name;
  /** The whole name, where the certificate does not part it. The other two are then empty. */
  fullName?: string;
}

export interface Holder extends PersonName {
  /** Further names of the same person, such as one from before a marriage. */
  otherNames?: PersonName[];
  /** As written. It may be partial or empty. */
  birthDate: string;
}

/** `other` is a disease that no booking can ask for. `unknown` is for a product that we cannot place. */
export type Disease = 'covid-19' | TravelDisease | 'other' | 'unknown';

export interface Vaccine {
  disease: Disease;
  /** What an unknown product may be against. */
  mayBeAgainst?: readonly Disease[];
  /** A conjugate meningococcal vaccine protects for longer. */
  isConjugate?: boolean;
}

export interface Dose extends Vaccine {
  /** `YYYY-MM-DD`, as all days here are. A dose's three dates may be partial, and are empty if they cannot be read. */
  date: string;
  /** The first and last day of validity, if the issuer wrote them. */
  validFrom?: string;
  validUntil?: string;
  /** Dose `number` of a series of `length`, if the format counts them. A booster can be 2 of 1. */
  series?: { number: number; length: number };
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
  /** The day of that, where the sample was taken. */
  sampledOn: string;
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
  format: Format;
  holder: Holder;
  /** As the issuer names itself, which is not always as a country: `CNAM`, `CH BAG`. */
  issuer: string | undefined;
  /** Where the vaccination or test took place, or else where it was certified, as written. */
  country: string | undefined;
  /** Seconds. */
  issuedAt: number;
  /** Whole seconds. Undefined if it never expires. */
  expiresAt: number | undefined;
  proof: Proof;
  /** The forms of its unique identifier under which it can be revoked. */
  identifiers: string[];
  codes(): Code[];
  hasEmptyMandatoryMember: boolean;
  /** Rules are written for a format's own members, so they get the payload, and its schema's version if rules name one. */
  payload: object;
  schemaVersion?: string;
}

export const DEVICE_VALUE_SET = 'covid-19-lab-test-manufacturer-and-name';

/** Whether a text has a letter or a digit. Most begin with one in ASCII, which spares the slow pattern. */
export function isFilled(text = ''): boolean {
  const first = text.charAt(0);
  return (first >= '0' && first <= '9') || (first >= 'A' && first <= 'Z') || /[\p{L}\p{N}]/u.test(text);
}
