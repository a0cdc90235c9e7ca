import { hasBegun, hasNotEnded } from '#certificates/validity';
import { type Check, okIf } from './check.js';

/** An issuer's clock may be ahead of ours, and a traveller may check in the moment that a test's result arrives. */
const CLOCK_SKEW_SECONDS = 300;

export const isIssued: Check = ({ credential, clock }) => okIf(credential.issuedAt <= clock + CLOCK_SKEW_SECONDS);

export const isUnexpired: Check = ({ credential, clock }) => okIf(clock <= credential.expiresAt);

export const coversDeparture: Check = ({ credential, departure }) => okIf(hasBegun(credential, departure));

export const coversArrival: Check = ({ credential, arrival }) => okIf(hasNotEnded(credential, arrival));

export const signerIsCurrent: Check = ({ signer, clock }) =>
  okIf((signer?.notBefore ?? clock) <= clock && clock <= (signer?.notAfter ?? clock));
