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
  /** Which kinds of DCC it may sign; all, if absent. */
  usages?: ProofType[];
  /** The one format that it signs. Absent for a DCC signer, as in the data that earlier releases stored. */
  format?: 'icvp' | 'shc';
  /** If present, it signs only certificates that name this issuer. */
  issuer?: string;
  /** The certificates that it has revoked: `ID`, or `ID.SECONDS` for those that were issued before that time. */
  revoked?: string[];
}
