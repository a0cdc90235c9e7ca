import type { Conditions, Mode } from './conditions.js';

/** How far two parties' clocks may differ. */
export const CLOCK_TOLERANCE_SECONDS = 60;

/** How long the validation service keeps a session, and so the longest that an access token can be of use. */
export const SESSION_SECONDS = 3600;

export interface AccessTokenClaims {
  jti: string;
  iss: string;
  iat: number;
  exp: number;
  sub: string;
  aud: string;
  t: Mode;
  v: '1.0';
  vc: Conditions;
}
