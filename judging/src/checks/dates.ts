import { countsForLife } from '#certificates/coverage';
import { isIssuedBy, isUnexpiredAt } from '#certificates/validity';
import { type Check, okIf } from './check.js';

export const isIssued: Check = ({ credential, clock }) => okIf(isIssuedBy(credential, clock));

export const isUnexpired: Check = ({ credential, clock }) => okIf(isUnexpiredAt(credential, clock));

export const coversDeparture: Check = ({ coverage }) => coverage.hasBegun;

export const coversArrival: Check = ({ credential, coverage, arrival }) =>
  isUnexpiredAt(credential, arrival.seconds) ? coverage.hasNotEnded : 'NOK';

export const signerIsCurrent: Check = ({ signer, coverage, clock }) => {
  const hasBegun = (signer?.notBefore ?? clock) <= clock;
  if (hasBegun && clock <= (signer?.notAfter ?? clock)) return 'OK';
  // A dose that counts for life outlasts its signer's certificate. An expired key may have leaked, so staff decide.
  return hasBegun && countsForLife(coverage.disease) ? 'CHK' : 'NOK';
};
