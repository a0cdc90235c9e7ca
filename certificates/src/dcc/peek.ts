import { unpack } from '../hcert/unpack.js';
import { readClaims } from './claims.js';
import type { Payload } from './payload.js';

/** What a certificate says, WITHOUT checking its signature: for a wallet to choose among its holder's certificates. */
export function peekCertificate(text: string): Payload | undefined {
  const message = unpack(text);
  const claims = typeof message === 'string' ? undefined : readClaims(message.content);
  return claims?.kind.lenient(claims.written);
}
