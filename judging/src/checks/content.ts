import { toHex } from '#certificates/bytes';
import { sha256 } from '#crypto';
import { type Check, okIf } from './check.js';

export const hashMatches: Check = ({ text, conditions }) =>
  okIf(conditions.hash?.toLowerCase() === toHex(sha256(text)));

export const codesAreKnown: Check = ({ credential, snapshot }) =>
  okIf(credential.codes().every(({ valueSet, code }) => snapshot.valueSets[valueSet]?.includes(code) ?? true));

export const typeIsAccepted: Check = ({ coverage }) => coverage.isAccepted;

export const signerMaySignType: Check = ({ credential, signer }) =>
  okIf(signer?.usages?.includes(credential.proof.type) ?? true);

const TEST_VERDICTS = { negative: 'OK', positive: 'NOK', unknown: 'CHK' } as const;

export const testIsNegative: Check = ({ credential: { proof } }) =>
  proof.type === 't' ? TEST_VERDICTS[proof.result] : undefined;
