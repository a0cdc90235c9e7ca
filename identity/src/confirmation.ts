import { InputError, messageOf } from '#shared/errors';
import { isModeName, type ModeName } from '#shared/protocol/conditions';
import { Problem } from '#shared/protocol/problem';
import type { ConfirmationClaims } from '#shared/protocol/results';
import { decodeJwt, invalidToken, verifySignature } from './jwt.js';
import { readPublishedKeys } from './published-keys.js';

export type { ConfirmationClaims };

/** `mode` says how much was checked. It is missing if the service did not state it. */
export type ConfirmationCheck =
  { genuine: true; claims: ConfirmationClaims; mode?: ModeName } | { genuine: false; reason: string };

/**
 * Checks that a validation service signed this confirmation. Having expired since does not count against it.
 * Compare `sub` and `aud` with your booking and your decorator: a genuine confirmation may be somebody else's.
 *
 * @param identity The service's identity document, as JSON text or parsed. Throws if it is none.
 * @example
 * const check = checkConfirmation(archived.confirmation, await readFile('identity.json', 'utf8'));
 * const passed = check.genuine && check.claims.sub === archived.subject && check.claims.result === 'OK';
 */
export function checkConfirmation(token: string, identity: string | object): ConfirmationCheck {
  const keys = signingKeysOf(typeof identity === 'string' ? identity : JSON.stringify(identity));
  try {
    const jwt = decodeJwt(token.trim());
    if (!keys.has(jwt.kid)) {
      throw invalidToken("is signed with an unknown key: it is forged, or the document is another time's or service's");
    }
    verifySignature(jwt, keys.get(jwt.kid) ?? []);
    if ('results' in jwt.claims || typeof jwt.claims.jti !== 'string') throw invalidToken('is no confirmation');
    const { mode } = jwt.header;
    return { genuine: true, claims: jwt.claims as unknown as ConfirmationClaims, ...(isModeName(mode) && { mode }) };
  } catch (error) {
    if (error instanceof Problem) return { genuine: false, reason: error.message };
    throw error;
  }
}

function signingKeysOf(document: string): ReturnType<typeof readPublishedKeys> {
  try {
    const keys = readPublishedKeys(document, 'ValidationServiceSignKey');
    if (keys.size) return keys;
    throw new Error("it lists no ValidationServiceSignKey, so it is not a validation service's");
  } catch (error) {
    throw new InputError(`The identity document is unusable: ${messageOf(error)}`);
  }
}
