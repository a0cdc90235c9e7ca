// What no honest issuer signs, or no traveller may use, and what states' rules rarely ask about.

import { DEVICE_VALUE_SET, FORMATS } from '#certificates/credential';
import { dayNumber } from '#certificates/validity';
import { DAY_SECONDS } from '#shared/protocol/time';
import type { Case } from './check.js';
import type { Details } from './details/en.js';

type Cause = keyof Details['implausible'];

/** Both are from Annex V of Implementing Decision (EU) 2021/1073. */
const FIRST_DAY_OF_RECOVERY = 11;
const DEVICE_GRACE_SECONDS = 72 * 3600;

const CAUSES: Record<Cause, (subject: Case) => boolean> = {
  emptyMember: ({ credential }) => credential.hasEmptyMandatoryMember,

  doseNumber: ({ credential: { proof } }) =>
    proof.type === 'v' && proof.doses.some(({ series }) => series && (series.number < 1 || series.length < 1)),

  otherDisease: ({ credential: { format, proof } }) =>
    FORMATS[format].isCovidOnly &&
    (proof.type === 'v' ? proof.doses : [proof]).some(({ disease }) => disease === 'other'),

  // Issuers who write local time as UTC are hours off, so less than a day means nothing.
  sampledAfterIssue: ({ credential: { proof, issuedAt } }) =>
    proof.type === 't' && proof.sampledAt > issuedAt + DAY_SECONDS,

  earlyRecovery: ({ credential: { proof }, departure }) =>
    proof.type === 'r' && departure.day < dayNumber(proof.positiveOn) + FIRST_DAY_OF_RECOVERY,

  unlistedDevice: ({ credential: { proof }, snapshot }) =>
    proof.type === 't' &&
    proof.method === 'antigen' &&
    snapshot.valueSets[DEVICE_VALUE_SET]?.includes(proof.device ?? '') === false,

  withdrawnDevice({ credential: { proof }, snapshot }) {
    if (proof.type !== 't' || proof.method !== 'antigen') return false;
    const withdrawnAt = snapshot.withdrawnDevices.get(proof.device ?? '');
    return withdrawnAt !== undefined && proof.sampledAt > withdrawnAt + DEVICE_GRACE_SECONDS;
  },
};

const CAUSE_NAMES = Object.keys(CAUSES) as Cause[];

export const implausibilities = (subject: Case): Cause[] => CAUSE_NAMES.filter((cause) => CAUSES[cause](subject));
