import { samplingTime } from '#certificates/dcc/lenient';
import { toSeconds } from '#shared/protocol/time';
import { type Check, okIf } from './check.js';

const startOf = (day: string): number => toSeconds(Date.parse(day));
const endOf = (day: string): number => startOf(day) + 86_399;

export const isIssued: Check = ({ claims, clock }) => okIf(claims.iat <= clock);

export const isUnexpired: Check = ({ claims, clock }) => okIf(clock <= claims.exp);

export const coversDeparture: Check = ({ payload: { t, r }, validFrom }) => {
  const start = t ? samplingTime(t[0].sc) : r && startOf(r[0].df);
  return okIf(start === undefined || start <= validFrom);
};

export const coversArrival: Check = ({ claims, payload: { r }, validTo }) =>
  okIf(validTo <= claims.exp && (!r || validTo <= endOf(r[0].du)));

export const signerIsCurrent: Check = ({ signer, clock }) =>
  okIf((signer?.notBefore ?? clock) <= clock && clock <= (signer?.notAfter ?? clock));

export const trustDataIsFresh: Check = ({ snapshot: { staleAt }, now }) => {
  if (staleAt === undefined) return undefined;
  return now < staleAt ? 'OK' : 'CHK';
};
