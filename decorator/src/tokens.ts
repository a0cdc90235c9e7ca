import { decodeJwt, invalidToken, isFor, MAX_TIME, signJwt, verifyJwt } from '#identity/jwt';
import type { KeyStore } from '#identity/keys/key-store';
import { type Clock, toSeconds } from '#shared/protocol/time';
import { type AccessTokenClaims, SESSION_SECONDS } from '#shared/protocol/tokens';

const CALL_SECONDS = 120;

/** The booking that a QR token stands for. Its end tells it from a later booking of the same subject. */
export interface Ticket {
  subject: string;
  expiresAt: number;
}

/** All that the decorator signs. One key signs every kind, so it is `aud` that keeps them apart. */
export class Tokens {
  readonly issuer: string;

  constructor(
    private readonly url: string,
    private readonly keys: KeyStore,
    private readonly clock: Clock,
  ) {
    this.issuer = `${url}/identity`;
  }

  qrToken({ subject, expiresAt }: Ticket): string {
    return this.#sign({ sub: subject, aud: this.url }, toSeconds(expiresAt));
  }

  readQrToken(token: string | undefined): Ticket {
    const jwt = decodeJwt(token);
    const key = this.keys.accepted('signing').find(({ kid }) => kid === jwt.kid);
    const claims = verifyJwt(jwt, key?.publicKey, this.#now());
    if (!isFor(claims, this.url) || claims.iss !== this.issuer) throw invalidToken('is no QR token of this provider');
    return { subject: String(claims.sub), expiresAt: Number(claims.exp) * 1000 };
  }

  accessToken({ subject, expiresAt }: Ticket, claims: Pick<AccessTokenClaims, 'jti' | 'aud' | 't' | 'vc'>): string {
    const exp = Math.min(toSeconds(expiresAt), this.#now() + SESSION_SECONDS);
    return this.#sign({ sub: subject, v: '1.0', ...claims }, exp);
  }

  /** For one call to a validation service or the booking system. */
  backendToken(subject: string, url: string): string {
    return this.#sign({ sub: subject, aud: url }, this.#now() + CALL_SECONDS);
  }

  #sign(claims: object, exp: number): string {
    const all = { iss: this.issuer, iat: this.#now(), exp: Math.min(exp, MAX_TIME), ...claims };
    return signJwt(this.keys.active('signing'), all);
  }

  #now(): number {
    return toSeconds(this.clock());
  }
}
