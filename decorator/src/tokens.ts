import { decodeJwt, hashOfToken, invalidToken, isFor, MAX_TIME, signJwt, verifyJwt } from '#identity/jwt';
import type { KeyStore } from '#identity/keys/key-store';
import { type Clock, toSeconds } from '#shared/protocol/time';
import { type AccessTokenClaims, CLOCK_TOLERANCE_SECONDS, SESSION_SECONDS } from '#shared/protocol/tokens';
import { Recent } from '#shared/recent';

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
  /** A token that this process has just signed needs no check of its signature. */
  readonly #signedQrTokens = new Recent<{ kid: string; qrClaims: QrClaims }>();

  constructor(
    private readonly url: string,
    private readonly keys: KeyStore,
    private readonly clock: Clock,
  ) {
    this.issuer = `${url}/identity`;
  }

  qrToken({ subject, expiresAt, trip }: QrClaims): string {
    const [key, exp] = [this.keys.active('signing'), Math.min(toSeconds(expiresAt), MAX_TIME)];
    const token = this.#sign({ sub: subject, aud: this.url, trip }, exp, key);
    this.#signedQrTokens.set(token, { kid: key.kid, qrClaims: { subject, expiresAt: exp * 1000, trip } });
    return token;
  }

  readQrToken(token: string | undefined): QrClaims {
    const accepted = this.keys.accepted('signing');
    const own = this.#signedQrTokens.get(token ?? '');
    if (own && this.clock() < own.qrClaims.expiresAt && accepted.some(({ kid }) => kid === own.kid))
      return own.qrClaims;

    const jwt = decodeJwt(token);
    const keys = accepted.flatMap(({ kid, publicKey }) => (kid === jwt.kid ? [publicKey] : []));
    const claims = verifyJwt(jwt, keys, this.#now());
    if (!isFor(claims, this.url) || claims.iss !== this.issuer) throw invalidToken('is no QR token of this provider');
    const trip = typeof claims.trip === 'string' ? claims.trip : undefined;
    return { subject: String(claims.sub), expiresAt: Number(claims.exp) * 1000, trip };
  }

  accessToken({ subject, expiresAt }: QrClaims, claims: Pick<AccessTokenClaims, 'jti' | 'aud' | 't' | 'vc'>): string {
    const exp = Math.min(toSeconds(expiresAt), this.#now() + SESSION_SECONDS);
    return this.#sign({ sub: subject, v: '1.0', ...claims }, exp);
  }

  /** For one call to a validation service or the booking system. It can vouch for an access token. */
  backendToken(subject: string, url: string, accessToken?: string): string {
    return this.#sign(
      { sub: subject, aud: url, ath: accessToken && hashOfToken(accessToken) },
      this.#now() + CALL_SECONDS,
    );
  }

  #sign(claims: object, exp: number, key = this.keys.active('signing')): string {
    // The EU's service refuses an `iat` that is even a second ahead of its own clock.
    const iat = this.#now() - CLOCK_TOLERANCE_SECONDS;
    const all = { iss: this.issuer, iat, exp: Math.min(exp, MAX_TIME), ...claims };
    return signJwt(key, all);
  }

  #now(): number {
    return toSeconds(this.clock());
  }
}
