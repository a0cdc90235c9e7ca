import type { QrContent } from '#shared/protocol/messages';
import { runCheckIn } from './check-in.js';
import type { CheckInOptions, Outcome } from './options.js';

export type { Description } from '#certificates/description';
export type { QrContent } from '#shared/protocol/messages';
export type { OfferedCertificate } from './certificates.js';
export { WalletError, type WalletErrorCode } from './errors.js';
export { describeCertificate, groupByHolder, type HolderGroup } from './holders.js';
export type { CheckInOptions, Outcome, SendRequest, StartRequest } from './options.js';

/**
 * Runs one check-in, from a scanned QR code or a `dcc://validate` link to the verified verdict.
 * In Node, take it from `dcc-validation/wallet/node`, which also pins TLS certificates.
 *
 * @example
 * const outcome = await checkIn(scanned, {
 *   certificates: ['HC1:…'],
 *   agreeToStart: ({ provider, consent }) => confirm(`${provider}: ${consent}`),
 *   agreeToSend: ({ service, conditions, certificates: [best] }) =>
 *     confirm(`Send it to ${service.name}, for a trip to ${conditions.coa}?`) ? best : undefined,
 * });
 * console.log(outcome.result); // OK, NOK, CHK or declined
 *
 * @throws {WalletError} if the check-in ends without a verdict, other than by the holder's choice.
 */
export function checkIn(invitation: string | QrContent, options: CheckInOptions): Promise<Outcome> {
  return runCheckIn(invitation, options, (url, init) => fetch(url, init));
}
