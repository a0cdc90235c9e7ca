// A SMART Health Card (version 1.4) as a Credential. Its subject is a FHIR bundle, of which we read the patient and
// the immunisations. Laboratory results are not judged.
import { isObject, type Json, type JsonObject, objectsIn, textOf } from '#shared/json';
import { type Credential, type Dose, isFilled, type PersonName, type Vaccine } from '../credential.js';
import type { Fault, Strictness } from '../envelope.js';
import { readNumericDate } from '../numeric-date.js';
import { isPartialDate, readDate } from '../validity.js';
import { CVX, UNKNOWN_VACCINE, vaccineOfCvx } from './cvx.js';

const HEALTH_CARD = 'https://smarthealth.cards#health-card';

/** Comparing a name can take milliseconds, and nobody has this many. */
const MAX_NAMES = 5;

export function readHealthCard(payload: JsonObject, strictness: Strictness): Credential | Fault {
  const { iss, nbf, exp } = payload;
  const [issuedAt, expiresAt] = [readNumericDate(nbf, strictness), readNumericDate(exp, strictness)];
  const { type, rid, credentialSubject } = membersOf(payload.vc);
  if (typeof iss !== 'string' || issuedAt === undefined || !Array.isArray(type) || !type.includes(HEALTH_CARD))
    return 'SCHEMA';
  // Passing over either of these would keep a card valid that its issuer has ended.
  if ((exp != null && expiresAt === undefined) || (rid != null && textOf(rid) === undefined)) return 'SCHEMA';

  const { entry } = membersOf(membersOf(credentialSubject).fhirBundle);
  const resources = objectsIn(entry).map(({ resource }) => membersOf(resource));
  const [patient, anotherPatient] = resources.filter(({ resourceType }) => resourceType === 'Patient');
  const [name, ...otherNames] = namesOf(patient?.name);
  if (!patient || anotherPatient || !name) return 'SCHEMA';

  const birthDate = textOf(patient.birthDate) ?? '';
  const doses = resources
    .filter(({ resourceType, status }) => resourceType === 'Immunization' && status === 'completed')
    .map(toDose);
  const isComplete = () => iss.startsWith('https://') && isPartialDate(birthDate) && doses.every(({ date }) => date);
  if (strictness === 'strict' && !isComplete()) return 'SCHEMA';

  const revocationId = textOf(rid);
  return {
    format: 'shc',
    holder: { familyName: name.familyName, givenName: name.givenName, fullName: name.fullName, otherNames, birthDate },
    issuer: iss,
    country: undefined,
    issuedAt,
    expiresAt: expiresAt && Math.floor(expiresAt),
    proof: { type: 'v', doses },
    identifiers: revocationId === undefined ? [] : [revocationId],
    codes: () => [],
    hasEmptyMandatoryMember: false,
    payload,
  };
}

const membersOf = (value: Json | undefined): JsonObject => (isObject(value) ? value : {});

/** These are no names that a passport would hold. */
const INFORMAL_USES: unknown[] = ['nickname', 'anonymous', 'temp'];

function namesOf(names: Json | undefined): PersonName[] {
  return objectsIn(names)
    .filter(({ use }) => !INFORMAL_USES.includes(use))
    .slice(0, MAX_NAMES)
    .flatMap(({ family, given, text }): PersonName | [] => {
      const [familyName, givenName, fullName] = [wordsOf(family), wordsOf(given), wordsOf(text)];
      if (isFilled(familyName + givenName))
        return { familyName: { native: familyName }, givenName: { native: givenName } };
      return isFilled(fullName) ? { fullName, familyName: {}, givenName: {} } : [];
    });
}

const wordsOf = (value: Json | undefined): string =>
  Array.isArray(value)
    ? value
        .map((word) => textOf(word) ?? '')
        .join(' ')
        .trim()
    : (textOf(value) ?? '');

function toDose({ vaccineCode, occurrenceDateTime, isSubpotent }: JsonObject): Dose {
  const [first = UNKNOWN_VACCINE, ...others] = objectsIn(membersOf(vaccineCode).coding)
    .filter(({ system }) => system === CVX)
    .map(({ code }) => vaccineOfCvx(textOf(code) ?? ''));
  const vaccine = others.every((other) => other === first) ? first : UNKNOWN_VACCINE;
  const { disease, mayBeAgainst, isConjugate } = isSubpotent === true ? inDoubt(vaccine) : vaccine;
  return { disease, mayBeAgainst, isConjugate, date: readDate(occurrenceDateTime) };
}

/** A dose that its issuer marks as too weak may or may not protect. */
const inDoubt = ({ disease, mayBeAgainst = [disease] }: Vaccine): Vaccine => ({ disease: 'unknown', mayBeAgainst });
