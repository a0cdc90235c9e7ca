import type { QrContent } from '#shared/protocol/messages';
import { runCheckIn } from '../check-in.js';
import type { CheckInOptions, Outcome } from '../options.js';
import { pinningTransport } from './pinning.js';

export * from '../index.js';

export interface NodeCheckInOptions extends CheckInOptions {
  /** PEM certificates to trust beside Node's own authorities: a private CA, or a server's self-signed certificate. */
  ca?: readonly string[];
}

/**
 * `checkIn` of `dcc-validation/wallet`, with TLS pinning: after the provider's identity document is read,
 * every server must show a certificate that the document lists for it.
 *
 * @example
 * await checkIn(scanned, { certificates, agreeToStart, agreeToSend, ca: [await readFile('ca.pem', 'utf8')] });
 */
export function checkIn(invitation: string | QrContent, options: NodeCheckInOptions): Promise<Outcome> {
  return runCheckIn(invitation, options, pinningTransport(options.ca));
}
