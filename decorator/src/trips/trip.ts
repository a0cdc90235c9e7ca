// A trip as it is stored. Times are milliseconds.
//
// This record alone says which checks the trip has and what their status is, so a rebooking is one atomic write.
// Each check's attempts are in a booking of their own, under the check's id, which is made when a wallet first calls.
import type { Conditions, Mode } from '#shared/protocol/conditions';
import type { CheckStatus } from '#shared/protocol/party';
import { formatTime, toSeconds } from '#shared/protocol/time';
import type { CheckState, TripState } from '#shared/protocol/trip-api';
import type { StoredRecord } from '#shared/store/records';
import type { Check } from '../bookings/check.js';
import type { Holder, JourneyConditions } from '../bookings/request.js';
import { claimsOf } from '../validation-services/result-token.js';

export interface Leg {
  id: string;
  journey: JourneyConditions;
}

export type Times = Pick<JourneyConditions, 'validationClock' | 'validFrom' | 'validTo'>;

export interface TripCheck extends Omit<CheckState, 'cleared'> {
  /** After a delay, the times that the check was made with. Certificates are still judged for those. */
  madeFor?: Times;
}

export interface Person {
  id: string;
  name: string;
  holder: Holder;
}

/** The content of `personal`. It lacks the travellers who need no more certificates. */
export interface Personal {
  label?: string;
  people: Person[];
}

/** What stays encrypted for as long as the trip is kept. */
export interface Secrets {
  /** The secret in `checkInUrl`. */
  link: string;
  /** The key of the trip's digests. A storage key would not do, because it can be rotated between two rebookings. */
  digestKey: string;
  /** In the order of the travellers. */
  initials: string[];
  legs: Leg[];
  reference?: string;
  returnUrl?: string;
}

export interface StoredTrip extends StoredRecord {
  id: string;
  revision: number;
  /** When the link and the QR codes stop working, and the travellers' data is erased. */
  expiresAt: number;
  mode: Mode;
  language: string;
  categories: string[];
  /** Keyed digests of the first request and of the latest one, by which a repeated request is recognised. */
  requests: { first: string; latest: string };
  secrets: string;
  /** `digest` is a keyed digest of the name and birth date. */
  travellers: { id: string; digest: string }[];
  checks: TripCheck[];
}

/** Whether the check takes no more certificates. */
export const isFinal = ({ status }: TripCheck): boolean => status === 'OK' || status === 'not-required';

export const isCleared = (check: TripCheck): boolean => check.decision?.accepted ?? isFinal(check);

export const needsCertificate = (checks: TripCheck[], traveller: string): boolean =>
  checks.some((check) => check.traveller === traveller && !isFinal(check));

/** The trip's check with the status that its booking has reached. It is the same object if it has that already. */
export function withStatusOf(check: TripCheck, { state, lastVerdict }: Check): TripCheck {
  if (isFinal(check)) return check;
  if (lastVerdict) {
    const { confirmation } = claimsOf(lastVerdict.resultToken);
    const isKnown = confirmation === check.confirmation && lastVerdict.result === check.status;
    return isKnown ? check : { ...check, status: lastVerdict.result, confirmation };
  }
  // A NOK or CHK stands until another verdict replaces it, even if the store has lost the booking.
  if (check.confirmation !== undefined) return check;
  const status: CheckStatus = state === 'declined' ? 'declined' : 'waiting';
  return status === check.status ? check : { ...check, status };
}

export const journeyOf = (legs: Leg[], { leg, madeFor }: TripCheck): JourneyConditions => ({
  ...(legs.find(({ id }) => id === leg) as Leg).journey,
  ...madeFor,
});

/** Gives nothing once the check is final, or the traveller's data has been erased. */
export function conditionsOf(
  trip: StoredTrip,
  check: TripCheck,
  { people }: Personal,
  { legs }: Secrets,
): Conditions | undefined {
  const person = isFinal(check) ? undefined : people.find(({ id }) => id === check.traveller);
  if (!person) return undefined;
  const { language: lang, categories: category } = trip;
  return { lang, ...person.holder, ...journeyOf(legs, check), type: check.accept, category };
}

export function stateOf({ id, revision, expiresAt, checks }: StoredTrip, { reference }: Secrets): TripState {
  return {
    id,
    reference,
    revision,
    cleared: checks.every(isCleared),
    expiresAt: formatTime(toSeconds(expiresAt)),
    checks: checks.map((check) => {
      const { id, traveller, leg, accept, status, confirmation, decision } = check;
      return { id, traveller, leg, accept, status, cleared: isCleared(check), confirmation, decision };
    }),
  };
}
