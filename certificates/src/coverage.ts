// Whether a credential proves what a booking asks for, on the days of its trip. The judge decides by this, and a wallet
// orders its certificates by it.

import { DEFAULT_ACCEPT, isTravelDisease, type TravelDisease } from '#shared/protocol/accept';
import type { Verdict } from '#shared/protocol/results';
import { DAY_SECONDS } from '#shared/protocol/time';
import { type Credential, type Disease, type Dose, FORMATS, type Proof } from './credential.js';
import { addMonths, dayNumber, daysOf, type Moment } from './validity.js';

/** The values of `accept`, where an empty list means COVID-19. `anything` asks for no disease, and so for no window. */
export type Accepted = readonly string[] | 'anything';

export interface Trip {
  departure: Moment;
  arrival: Moment;
}

/** How the test, the recovery or the best of the doses fares. */
export interface Coverage {
  isAccepted: Verdict;
  hasBegun: Verdict;
  hasNotEnded: Verdict;
  /** What that proof is about, or may be about. Undefined if nothing that was asked for is there. */
  disease: Disease | undefined;
}

/** When a dose counts, both ends included. docs/formats.md names the source of each. */
interface Window {
  on: keyof Trip;
  fromDay: number;
  /** Absent if the dose counts for life, whatever end date is written. */
  months?(dose: Dose): number;
}

const WINDOWS: Record<TravelDisease, Window> = {
  'yellow-fever': { on: 'arrival', fromDay: 10 },
  polio: { on: 'departure', fromDay: 28, months: () => 12 },
  'meningococcal-acwy': { on: 'arrival', fromDay: 10, months: ({ isConjugate }) => (isConjugate ? 60 : 36) },
};

/** A day begins first at UTC+14, and a dose's date does not say where it was given. */
const LARGEST_OFFSET_SECONDS = 14 * 3600;

const TEST_TYPES = { 'nucleic-acid': 'tp', antigen: 'tr', other: 't' };
const SEVERITY: Record<Verdict, number> = { OK: 0, CHK: 1, NOK: 2 };

export const countsForLife = (disease: Disease | undefined): boolean =>
  isTravelDisease(disease) && !WINDOWS[disease].months;

export function coverageOf({ format, proof }: Credential, accepted: Accepted, trip: Trip): Coverage {
  const asked = accepted === 'anything' ? undefined : (accepted.length ? accepted : DEFAULT_ACCEPT).map(normalise);
  if (proof.type === 'v' && !FORMATS[format].isCovidOnly) return bestDose(proof.doses, asked, trip);
  const isAccepted =
    !asked || asked.includes(proof.type) || (proof.type === 't' && asked.includes(TEST_TYPES[proof.method]));
  return {
    isAccepted: isAccepted ? 'OK' : 'NOK',
    hasBegun: beginningOf(proof, trip.departure),
    hasNotEnded: proof.type !== 'r' || trip.arrival.day <= dayNumber(proof.lastDay) ? 'OK' : 'NOK',
    disease: isAccepted ? 'covid-19' : undefined,
  };
}

const normalise = (type: string): string => type.trim().toLowerCase();

function beginningOf(proof: Proof, departure: Moment): Verdict {
  if (proof.type === 'v') return proof.doses.some((dose) => isGivenBy(dose, departure) === 'OK') ? 'OK' : 'NOK';
  const hasBegun =
    proof.type === 't' ? proof.sampledAt <= departure.seconds : dayNumber(proof.firstDay) <= departure.day;
  return hasBegun ? 'OK' : 'NOK';
}

/** Any one dose that counts is enough. */
function bestDose(doses: Dose[], asked: string[] | undefined, trip: Trip): Coverage {
  const isAsked = (disease: Disease) =>
    !asked || (disease === 'covid-19' ? asked.includes('v') : isTravelDisease(disease) && asked.includes(disease));
  const coverage = (dose: Dose, disease: Disease): Coverage =>
    asked && isTravelDisease(disease) ? withinWindow(dose, disease, trip) : withoutWindow(dose, disease, trip);

  const known = doses.filter(({ disease }) => isAsked(disease)).map((dose) => coverage(dose, dose.disease));
  // A product that we do not know may be the wanted one. Beside a known dose, it matters only if its date would do.
  const possible = doses.flatMap((dose) =>
    (dose.mayBeAgainst ?? [])
      .filter((disease) => asked && isAsked(disease))
      .filter((disease) => !known.length || severityOf(coverage(dose, disease)) < SEVERITY.NOK)
      .map((disease): Coverage => ({ isAccepted: 'CHK', hasBegun: 'OK', hasNotEnded: 'OK', disease })),
  );
  const [best] = [...known, ...possible].sort(
    (a, b) => severityOf(a) - severityOf(b) || preferenceOf(b) - preferenceOf(a),
  );
  return best ?? { isAccepted: 'NOK', hasBegun: 'OK', hasNotEnded: 'OK', disease: undefined };
}

const severityOf = ({ isAccepted, hasBegun, hasNotEnded }: Coverage): number =>
  Math.max(SEVERITY[isAccepted], SEVERITY[hasBegun], SEVERITY[hasNotEnded]);

/** Of doses that count equally, prefer one that survives its signer's expiry, then one that needs no state's rules. */
const preferenceOf = ({ disease }: Coverage): number =>
  Number(countsForLife(disease)) + Number(isTravelDisease(disease));

function withinWindow(dose: Dose, disease: TravelDisease, trip: Trip): Coverage {
  const { on, fromDay, months } = WINDOWS[disease];
  const { day } = trip[on];
  const hasBegun = onEveryReading(dose.date, (given) => given + fromDay <= day);
  const isRecent = months ? onEveryReading(dose.date, (given) => day <= addMonths(given, months(dose))) : 'OK';
  return {
    isAccepted: 'OK',
    hasBegun: worse(hasBegun, isAfterWrittenStart(dose, day)),
    hasNotEnded: worse(isRecent, isBeforeWrittenEnd(dose, disease, day)),
    disease,
  };
}

const withoutWindow = (dose: Dose, disease: Disease, { departure, arrival }: Trip): Coverage => ({
  isAccepted: 'OK',
  hasBegun: worse(isGivenBy(dose, departure), isAfterWrittenStart(dose, arrival.day)),
  hasNotEnded: isBeforeWrittenEnd(dose, disease, arrival.day),
  disease,
});

const isGivenBy = ({ date }: Dose, { seconds }: Moment): Verdict =>
  onEveryReading(date, (given) => given * DAY_SECONDS - LARGEST_OFFSET_SECONDS <= seconds);

/** The window counts from the dose. An issuer who writes a still later start may know of a reason, so staff decide. */
const isAfterWrittenStart = ({ date, validFrom = date }: Dose, day: number): Verdict =>
  validFrom === date || daysOf(validFrom)[0] <= day ? 'OK' : 'CHK';

function isBeforeWrittenEnd({ validUntil, mayBeAgainst }: Dose, disease: Disease, day: number): Verdict {
  if (validUntil === undefined || countsForLife(disease)) return 'OK';
  const verdict = onEveryReading(validUntil, (last) => day <= last);
  return verdict === 'NOK' && disease === 'unknown' && mayBeAgainst?.some(countsForLife) ? 'CHK' : verdict;
}

/** A date that names only a month or a year is in doubt, unless its first and its last day give the same answer. */
function onEveryReading(date: string, holds: (day: number) => boolean): Verdict {
  const [first, last] = daysOf(date);
  const answer = holds(first);
  return first !== last && answer !== holds(last) ? 'CHK' : answer ? 'OK' : 'NOK';
}

const worse = (a: Verdict, b: Verdict): Verdict => (SEVERITY[a] >= SEVERITY[b] ? a : b);
