// What a capture may show of each format. Whatever is not named here counts as personal.

/**
 * - `personal` masks a value, and makes it a secret. So do `birth date` and `uvci`, which keep its start.
 * - `masked` only masks it.
 * - A pattern keeps a value of that form, unless the value repeats a secret.
 * - A set keeps just these values.
 * - An object gives the rules for a map's members. A rule for a list applies to each item.
 */
export type Rule = 'personal' | 'masked' | 'birth date' | 'uvci' | RegExp | Set<string> | Members;
export interface Members {
  [name: string]: Rule;
}

const COUNTRY = /^[A-Z]{2,3}$/;
const SECONDS = /^\d{10}(\d{3}|\.\d+)?$/;
const COUNT = /^\d\d?$/;
const VERSION = /^\d\d?(\.\d\d?){1,2}$/;
const DATE = /^\s*\d{4}(-\d\d?){0,2}([T ][\d:.]+(Z|[+-][\d:]+)?)?\s*$/;
/** A code of a value set has a digit, unlike a name. */
const CODE = /^\s*[\w/.-]{0,30}\d[\w/.-]{0,30}\s*$/;
/** The name of an authority, a laboratory or a product. */
const LABEL = /^.{0,100}$/s;

const personal = (...names: string[]): Members => Object.fromEntries(names.map((name) => [name, 'personal']));

const ENTRY: Members = { tg: CODE, co: COUNTRY, is: LABEL, ci: 'uvci' };
const DCC: Members = {
  ver: VERSION,
  nam: personal('fn', 'fnt', 'gn', 'gnt'),
  dob: 'birth date',
  v: { ...ENTRY, vp: CODE, mp: LABEL, ma: LABEL, dn: COUNT, sd: COUNT, dt: DATE },
  t: { ...ENTRY, tt: CODE, nm: LABEL, ma: CODE, sc: DATE, dr: DATE, tr: CODE, tc: LABEL },
  r: { ...ENTRY, fr: DATE, df: DATE, du: DATE },
};

/** The batch, the clinician and the centre are identifiers, though not the holder's. */
const ICVP_DOSE: Members = {
  bo: 'masked',
  cn: 'masked',
  is: 'masked',
  tg: CODE,
  vp: /^[A-Za-z\d.]{4,64}$/,
  dt: DATE,
  dv: DATE,
  vls: DATE,
  vle: DATE,
};
const ICVP: Members = { ...personal('n', 'gn', 'nid'), dob: 'birth date', ver: VERSION, v: ICVP_DOSE, vx: ICVP_DOSE };

/** The CBOR Web Token of an `HC1:` text. */
export const HCERT_CLAIMS: Members = { 1: /^[A-Z ]{2,8}$/, 4: SECONDS, 6: SECONDS, '-260': { 1: DCC, '-6': ICVP } };

const CODING: Members = {
  coding: {
    system: new Set([
      'http://hl7.org/fhir/sid/cvx',
      'http://snomed.info/sct',
      'http://loinc.org',
      'http://id.who.int/icd/release/11/mms',
    ]),
    code: CODE,
  },
};
const REFERENCE = /^resource:\d\d?$/;
const RESOURCE: Members = {
  resourceType: new Set(['Patient', 'Immunization', 'Observation']),
  name: personal('family', 'given', 'text'),
  birthDate: 'birth date',
  status: new Set(['completed', 'entered-in-error', 'not-done', 'final', 'amended', 'corrected']),
  patient: { reference: REFERENCE },
  subject: { reference: REFERENCE },
  vaccineCode: CODING,
  code: CODING,
  valueCodeableConcept: CODING,
  occurrenceDateTime: DATE,
  effectiveDateTime: DATE,
  isSubpotent: new Set(['true', 'false']),
};

export const HEALTH_CARD_CLAIMS: Members = {
  iss: /^https?:\/\/[\w./:-]+$/,
  nbf: SECONDS,
  exp: SECONDS,
  vc: {
    rid: 'personal',
    type: new Set([
      'VerifiableCredential',
      ...['health-card', 'immunization', 'laboratory', 'covid19'].map((type) => `https://smarthealth.cards#${type}`),
    ]),
    credentialSubject: {
      fhirVersion: VERSION,
      fhirBundle: {
        resourceType: new Set(['Bundle']),
        type: new Set(['collection']),
        entry: { fullUrl: REFERENCE, resource: RESOURCE },
      },
    },
  },
};
