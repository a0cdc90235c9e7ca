// The shape of identity documents, and how to find things in one. Wallets use this file too: no Node imports.

export interface PublicJwk {
  x5c: string[];
  kid: string;
  alg: string;
  use: 'sig' | 'enc';
}

export interface VerificationMethod {
  id: string;
  type: string;
  controller: string;
  publicKeyJwk?: PublicJwk;
  /** In an encryption scheme's entry: the ids of its keys. */
  verificationMethods?: string[];
}

export interface ServiceEntry {
  id: string;
  type: string;
  serviceEndpoint: string;
  name: string;
}

export interface IdentityDocument {
  id: string;
  verificationMethod: VerificationMethod[];
  service?: ServiceEntry[];
}

/** An entry's name without its number: `…#AccessTokenSignKey-2` is an `AccessTokenSignKey`. */
export const nameOf = (id: string): string => id.replace(/^.*[#/]/, '').replace(/-\d+$/, '');

export function keysNamed(document: IdentityDocument, name: string): PublicJwk[] {
  return document.verificationMethod.flatMap(({ id, publicKeyJwk }) =>
    publicKeyJwk && nameOf(id) === name ? [publicKeyJwk] : [],
  );
}
