import { createIssuer, issue, vaccination } from '../support/certificates.js';

export const issuer = await createIssuer();
export const CERTIFICATE = issue(issuer, vaccination()).text;

/** Options for `checkIn` of a holder who agrees to everything. */
export const agreeing = (changes) => ({
  certificates: [CERTIFICATE],
  agreeToStart: () => true,
  agreeToSend: ({ certificates }) => certificates[0],
  ...changes,
});
