import type { ProofType } from '#certificates/credential';

/** A trusted document signer. Plain data, so that it can be kept in `dataDir` as it is. */
export interface Signer {
  kid: string;
  /** SubjectPublicKeyInfo, base64. */
  publicKey: string;
  /** Two letters: by its trust list, else by its subject. */
  country?: string;
  /** Seconds. A bare key has no dates. */
  notBefore?: number;
  notAfter?: number;
  /** What it may sign; anything, if absent. */
  usages?: ProofType[];
}
