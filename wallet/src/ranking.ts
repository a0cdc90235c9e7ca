// Which of a holder's certificates is the most likely to pass. A wallet has no trust list and no state's rules,
// so this is an estimate that only orders them. It never keeps one from being sent.

import { sha256 } from '@noble/hashes/sha2.js';
import { toHex } from '#certificates/bytes';
import { coverageOf } from '#certificates/coverage';
import type { Credential, Dose, Proof } from '#certificates/credential';
import { compareHolder } from '#certificates/names/holder';
import { dayNumber, isIssuedBy, isUnexpiredAt, type Moment, toMoment } from '#certificates/validity';
import { isTravelDisease } from '#shared/protocol/accept';
import type { Conditions, Mode } from '#shared/protocol/conditions';
import { DAY_SECONDS } from '#shared/protocol/time';
import { utf8 } from './bytes.js';

/** What can stand between a certificate and an OK, the gravest first. */
const OBSTACLES = [
  'UNREADABLE',
  'OTHER_PERSON',
  'WRONG_TYPE',
  'OTHER_HASH',
  'POSITIVE_TEST',
  'NOT_VALID_FOR_TRIP',
  'UNCERTAIN_HOLDER',
  'UNCERTAIN_DOSE',
  'EMPTY_MEMBER',
  'RARELY_ACCEPTED',
  'NOT_ACCEPTED_EVERYWHERE',
] as const;
type Obstacle = (typeof OBSTACLES)[number];

export interface Candidate {
  text: string;
  credential: Credential | undefined;
  obstacles: Obstacle[];
}

/** The one with the least grave obstacles comes first. Among equals it is the later event, and then the later issue. */
export function byLikelihood(a: Candidate, b: Candidate): number {
  const deciding = OBSTACLES.find((obstacle) => a.obstacles.includes(obstacle) !== b.obstacles.includes(obstacle));
  if (deciding) return a.obstacles.includes(deciding) ? 1 : -1;
  if (!a.credential || !b.credential) return 0;
  return timeOf(b.credential.proof) - timeOf(a.credential.proof) || b.credential.issuedAt - a.credential.issuedAt;
}

export function obstaclesOf(text: string, credential: Credential, mode: Mode, conditions: Conditions): Obstacle[] {
  const { proof, holder } = credential;
  const clock = toMoment(conditions.validationClock);
  const trip = { departure: toMoment(conditions.validFrom), arrival: toMoment(conditions.validTo) };
  const { isAccepted, hasBegun, hasNotEnded, disease } = coverageOf(credential, conditions.type, trip);
  const isValid =
    isIssuedBy(credential, clock.seconds) &&
    isUnexpiredAt(credential, Math.max(clock.seconds, trip.arrival.seconds)) &&
    ![hasBegun, hasNotEnded].includes('NOK');
  // Mode 0, `structure`, names no traveller, but one certificate, by its hash.
  const isStructure = mode === 0;
  const holderVerdicts = isStructure ? [] : Object.values(compareHolder(conditions, holder));
  // A disease with a window of its own needs no state's rules.
  const acceptance = isTravelDisease(disease) ? 'usually' : acceptanceOf(proof, clock);

  const found: Partial<Record<Obstacle, boolean>> = {
    OTHER_PERSON: holderVerdicts.includes('NOK'),
    WRONG_TYPE: isAccepted === 'NOK',
    OTHER_HASH: isStructure && conditions.hash?.toLowerCase() !== toHex(sha256(utf8(text))),
    POSITIVE_TEST: proof.type === 't' && proof.result === 'positive',
    NOT_VALID_FOR_TRIP: !isValid,
    UNCERTAIN_HOLDER: holderVerdicts.includes('CHK'),
    UNCERTAIN_DOSE: [isAccepted, hasBegun, hasNotEnded].includes('CHK'),
    EMPTY_MEMBER: credential.hasEmptyMandatoryMember,
    RARELY_ACCEPTED: acceptance === 'rarely',
    NOT_ACCEPTED_EVERYWHERE: acceptance !== 'usually',
  };
  return OBSTACLES.filter((obstacle) => found[obstacle]);
}

type Acceptance = 'usually' | 'sometimes' | 'rarely';

/** The periods follow Council Recommendation (EU) 2022/107. Some states ask for a laboratory test within 48 hours. */
function acceptanceOf(proof: Proof, clock: Moment): Acceptance {
  if (proof.type === 'v') {
    const ofDoses = proof.doses.map((dose) => acceptanceOfDose(dose, clock));
    return (['usually', 'sometimes'] as const).find((acceptance) => ofDoses.includes(acceptance)) ?? 'rarely';
  }
  if (proof.disease !== 'covid-19') return 'rarely';
  if (proof.type === 'r') {
    const days = clock.day - dayNumber(proof.positiveOn);
    return days >= 11 && days <= 180 ? 'usually' : 'rarely';
  }
  const hours = (clock.seconds - proof.sampledAt) / 3600;
  if (proof.result !== 'negative' || hours > 72) return 'rarely';
  return hours <= (proof.method === 'nucleic-acid' ? 48 : 24) ? 'usually' : 'sometimes';
}

function acceptanceOfDose({ disease, date, series }: Dose, clock: Moment): Acceptance {
  // Only a DCC counts its doses, and states' rules can be run on nothing else.
  if (disease !== 'covid-19' || !series || series.number < Math.max(series.length, 1)) return 'rarely';
  const isBooster = series.number > Math.min(series.length, 2);
  const days = clock.day - dayNumber(date);
  return isBooster || (days >= 14 && days <= 270) ? 'usually' : 'sometimes';
}

/** The time of the last dose, of the sample, or of the positive test that a recovery is from, in seconds. */
function timeOf(proof: Proof): number {
  if (proof.type === 't') return proof.sampledAt;
  const dates = proof.type === 'v' ? proof.doses.map(({ date }) => date) : [proof.positiveOn];
  return Math.max(0, ...dates.filter(Boolean).map(dayNumber)) * DAY_SECONDS;
}
