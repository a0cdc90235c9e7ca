// WHO's International Certificate of Vaccination or Prophylaxis as a Credential. Its payload has had three shapes:
//   2024  {n, dob, v: {tg, vp, dt, vls, vle}}   `tg` is the disease, and `vp` only a class of vaccines
//   2025  {n, dob, v: {vp, dt, vls, vle}}       `vp` is a product, and `v` may be a list
//   2026  {n, dob, v, vx: {vp, dv}}             `v` is a version
// `n` is the whole name. `gn` is a guardian, and never a given name.
import { isObject, type Json, type JsonObject, textOf } from '#shared/json';
import { withoutTime } from '#shared/protocol/time';
import { type Credential, type Dose, isFilled } from '../credential.js';
import type { CodeLists, Fault, Strictness } from '../envelope.js';
import type { Claims } from '../hcert/claims.js';
import { isPartialDate, readDate } from '../validity.js';
import { vaccineOfDisease, vaccineOfProduct } from './products.js';

export function readIcvp(
  payload: Json,
  { iss, iat, exp }: Claims,
  strictness: Strictness,
  valueSets: CodeLists,
): Credential | Fault {
  if (!isObject(payload)) return 'SCHEMA';
  const [name, birthDate] = [textOf(payload.n), textOf(payload.dob ?? '')];
  const written = payload.vx ?? payload.v ?? [];
  const entries = Array.isArray(written) ? written : [written];
  if (name === undefined || birthDate === undefined || !entries.length || !entries.every(isDose)) return 'SCHEMA';
  const isComplete = () =>
    isFilled(name) && isPartialDate(birthDate) && exp !== undefined && entries.every(isCompleteDose);
  if (strictness === 'strict' && !isComplete()) return 'SCHEMA';

  return {
    format: 'icvp',
    holder: { fullName: name, familyName: {}, givenName: {}, birthDate: withoutTime(birthDate) },
    issuer: iss,
    country: iss,
    issuedAt: iat,
    expiresAt: exp,
    proof: { type: 'v', doses: entries.map((entry) => toDose(entry, valueSets)) },
    identifiers: [],
    codes: () => [],
    hasEmptyMandatoryMember: !isFilled(name),
    payload,
  };
}

/** Drafts of the 2026 shape still say `dt`. */
const dateOf = ({ dv, dt }: JsonObject): Json | undefined => dv ?? dt;

const isDose = (entry: Json): entry is JsonObject =>
  isObject(entry) && textOf(entry.tg ?? entry.vp) !== undefined && readDate(dateOf(entry)) !== '';

/** `bo` is the batch, `cn` the clinician and `is` the issuing centre. */
const isCompleteDose = (entry: JsonObject): boolean =>
  [entry.vp, entry.bo].every(isStated) &&
  [entry.cn, entry.is].some(isStated) &&
  [dateOf(entry), entry.vls, entry.vle].every((date) => date === undefined || isPartialDate(textOf(date) ?? ''));

const isStated = (member: Json | undefined): boolean => isFilled(textOf(member));

function toDose(entry: JsonObject, valueSets: CodeLists): Dose {
  const disease = textOf(entry.tg);
  const vaccine = disease ? vaccineOfDisease(disease) : vaccineOfProduct(textOf(entry.vp) ?? '', valueSets);
  return {
    date: readDate(dateOf(entry)),
    validFrom: optionalDate(entry.vls),
    validUntil: optionalDate(entry.vle),
    ...vaccine,
  };
}

const optionalDate = (member: Json | undefined): string | undefined =>
  (member ?? '') === '' ? undefined : readDate(member);
