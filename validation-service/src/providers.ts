import {
  type Claims,
  decodeJwt,
  invalidToken,
  isSignedBy,
  type UnverifiedJwt,
  verifyLifetime,
  verifySignature,
} from '#identity/jwt';
import { RemoteKeys } from '#identity/remote-keys';
import { toSeconds } from '#shared/protocol/time';
import type { Dependencies } from '#shared/server/dependencies';
import type { ProviderConfig } from './config.js';

export interface Provider {
  identity: string;
  origin: string;
  legacyTokens: boolean;
  keys: RemoteKeys;
}

/** A token that a registered provider has signed, and that has not expired. */
export interface ProviderToken {
  provider: Provider;
  claims: Claims;
  signedText: string;
}

/** The decorators that may use this service. */
export class Providers {
  readonly #byIdentity: Map<unknown, Provider>;

  constructor(
    configs: ProviderConfig[],
    private readonly dependencies: Dependencies,
  ) {
    this.#byIdentity = new Map(
      configs.map(({ identity, legacyTokens }) => {
        const keys = new RemoteKeys(
          { peer: 'The provider', url: identity, keyName: 'AccessTokenSignKey' },
          dependencies,
        );
        return [identity, { identity, origin: new URL(identity).origin, legacyTokens, keys }];
      }),
    );
  }

  /** `isAnnounced` says whether the provider has already vouched for these very bytes, in a token that was verified. */
  async verify(
    token: string | undefined,
    isAnnounced?: (unverified: ProviderToken) => boolean,
  ): Promise<ProviderToken> {
    const jwt = decodeJwt(token);
    const provider = this.#byIdentity.get(jwt.claims.iss) ?? (await this.#legacySignerOf(jwt));
    const keys = await provider.keys.find(jwt.kid);
    const signed = { provider, claims: jwt.claims, signedText: jwt.signedText };
    // An announced token also stops working when the provider withdraws its key.
    if (!keys.length || !isAnnounced?.(signed)) verifySignature(jwt, keys);
    verifyLifetime(jwt.claims, toSeconds(this.dependencies.clock()));
    return signed;
  }

  /** The EU's decorator writes free text as `iss`, so only the key tells whose token it is. */
  async #legacySignerOf(jwt: UnverifiedJwt): Promise<Provider> {
    const legacy = [...this.#byIdentity.values()].filter(({ legacyTokens }) => legacyTokens);
    // Two providers may have chosen the same kid for different keys.
    const signers = (): Provider[] =>
      legacy.filter(({ keys }) => keys.cached(jwt.kid).some((key) => isSignedBy(jwt, key)));
    const known = signers();
    const lookups = known.length ? [] : await Promise.allSettled(legacy.map(({ keys }) => keys.find(jwt.kid)));

    const [provider, rival] = known.length ? known : signers();
    // Anybody can publish another's public key; believing either would hand one the other's sessions.
    if (rival) throw invalidToken('is signed with a key that several providers publish');
    if (provider) return provider;
    throw (
      lookups.find((lookup) => lookup.status === 'rejected')?.reason ?? invalidToken('is from no registered provider')
    );
  }
}
