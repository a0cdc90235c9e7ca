import { type Static, Type } from '@sinclair/typebox';

export const Verdict = Type.Union([Type.Literal('OK'), Type.Literal('NOK'), Type.Literal('CHK')]);
export type Verdict = Static<typeof Verdict>;

/** One check's outcome. Wallets fail on any further member. */
export interface CheckResult {
  identifier: string;
  result: Verdict;
  type: 'TechnicalVerification' | 'IssuerInvalidation' | 'DestinationAcceptance' | 'TravellerAcceptance';
  details: string;
}

interface VerdictClaims {
  iss: string;
  aud: string;
  sub: string;
  iat: number;
  exp: number;
  category: string[];
  result: Verdict;
}

/** What a provider archives as proof of the check. */
export interface ConfirmationClaims extends VerdictClaims {
  jti: string;
}

/** The wallet's token lists the checks that did not pass; the provider's `results` is always empty. */
export interface ResultClaims extends VerdictClaims {
  results: CheckResult[];
  confirmation: string;
}
