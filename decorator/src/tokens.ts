import { decodeJwt, invalidToken, isFor, MAX_TIME, signJwt, verifyJwt } from '#identity/jwt';
import type { KeyStore } from '#identity/keys/key-store';
import { type Clock, toSeconds } from '#shared/protocol/time';
import { type AccessTokenClaims, CLOCK_TOLERANCE_SECONDS, SESSION_SECONDS } from '#shared/protocol/tokens';

const CALL_SECONDS = 120;

/** What a QR token says. `expiresAt` tells its booking from a later one with the same subject. */
export interface QrClaims {
  subject: string;
  expiresAt: number;
  /** The id of the trip, if the subject is one of a trip's checks. */
  trip?: string;
}

/** The tokens that the decorator signs. One key signs every kind, so only `aud` keeps the kinds apart. */
export class Tokens {
  readonly issuer: string;

  constructor(
    private readonly url: string,
    private readonly keys: KeyStore,
    private readonly clock: Clock,
  ) {
    this.issuer = `${url}/identity`;
  }

  qrToken({ subject, expiresAt, trip }: QrClaims): string {
    return this.#sign({ sub: subject, aud: this.url, trip }, toSeconds(expiresAt));
  }

  readQrToken(token: string | undefined): QrClaims {
    const jwt = decodeJwt(token);
    const keys = this.keys.accepted('signing').flatMap(({ kid, publicKey }) => (kid === jwt.kid ? [publicKey] : []));
    const claims = verifyJwt(jwt, keys, this.#now());
    if (!isFor(claims, this.url) || claims.iss !== this.issuer) throw invalidToken('is no QR token of this provider');
    const trip = typeof claims.trip === 'string' ? claims.trip : undefined;
    return { subject: String(claims.sub), expiresAt: Number(claims.exp) * 1000, trip };
  }

  accessToken({ subject, expiresAt }: QrClaims, claims: Pick<AccessTokenClaims, 'jti' | 'aud' | 't' | 'vc'>): string {
    const exp = Math.min(toSeconds(expiresAt), this.#now() + SESSION_SECONDS);
    return this.#sign({ sub: subject, v: '1.0', ...claims }, exp);
  }

  /** For one call to a validation service or the booking system. */
  backendToken(subject: string, url: string): string {
    return this.#sign({ sub: subject, aud: url }, this.#now() + CALL_SECONDS);
  }

  #sign(claims: object, exp: number): string {
    // The EU's service refuses an `iat` that is even a second ahead of its own clock.
    const iat = this.#now() - CLOCK_TOLERANCE_SECONDS;
    const all = { iss: this.issuer, iat, exp: Math.min(exp, MAX_TIME), ...claims };
    return signJwt(this.keys.active('signing'), all);
  }

  #now(): number {
    return toSeconds(this.clock());
  }
}
