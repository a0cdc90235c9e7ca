import { hasBegun, hasNotEnded, isIssuedBy } from '#certificates/validity';
import { type Check, okIf } from './check.js';

export const isIssued: Check = ({ credential, clock }) => okIf(isIssuedBy(credential, clock));

export const isUnexpired: Check = ({ credential, clock }) => okIf(clock <= credential.expiresAt);

export const coversDeparture: Check = ({ credential, departure }) => okIf(hasBegun(credential, departure));

export const coversArrival: Check = ({ credential, arrival }) => okIf(hasNotEnded(credential, arrival));

export const signerIsCurrent: Check = ({ signer, clock }) =>
  okIf((signer?.notBefore ?? clock) <= clock && clock <= (signer?.notAfter ?? clock));
