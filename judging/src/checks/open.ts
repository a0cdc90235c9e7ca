import type { Credential } from '#certificates/credential';
import type { Envelope } from '#certificates/envelope';
import { openEnvelope } from '#certificates/formats';
import { Mode } from '#shared/protocol/conditions';
import { countryCode } from '../rules/codes.js';
import type { Signer } from '../signer.js';
import type { Snapshot, TrustedSigner } from '../snapshot.js';

/** A credential, and what its signature tells about it. */
export interface Certificate {
  credential: Credential;
  /** Undefined in structure mode, which checks no signature. */
  signer: Signer | undefined;
  origin: Origin;
  /** Where the kid is not signed, any other signer with the same key may have issued the certificate. */
  otherOrigins: Origin[];
  /** The part of the signature that the holder cannot change, and by which the certificate is therefore revoked. */
  fixedSignature: Uint8Array;
}

/** The signer's kid, and the issuing country. */
export interface Origin {
  kid: string;
  country: string | undefined;
}

const STAGES = ['PREFIX', 'BASE45', 'COMPRESSION', 'COSE', 'KID', 'SIGNATURE', 'CBOR', 'SCHEMA'] as const;
const UNSIGNED_STAGES = STAGES.filter((stage) => stage !== 'KID' && stage !== 'SIGNATURE');
export type Stage = (typeof STAGES)[number];

export const stagesOf = (mode: Mode): readonly Stage[] => (mode === Mode.structure ? UNSIGNED_STAGES : STAGES);

/** The certificate in a text, or the first stage that fails. No claim is read before the signature holds. */
export function openCertificate(text: string, mode: Mode, { signers }: Snapshot): Certificate | Stage {
  const envelope = openEnvelope(text);
  if (typeof envelope === 'string') return envelope;
  const { kid = '', kidIsSigned, algorithm, signature } = envelope;

  let signer: TrustedSigner | undefined;
  if (mode !== Mode.structure) {
    const candidates = kid && signers.get(kid);
    if (!candidates) return 'KID';
    signer = candidates.find((candidate) => isSignedBy(envelope, candidate));
    if (!signer) return 'SIGNATURE';
  }

  const credential = envelope.read(mode === Mode.structure ? 'strict' : 'lenient');
  if (typeof credential === 'string') return credential;

  const others = kidIsSigned ? [] : (signer?.withSameKey.filter((other) => other !== signer) ?? []);
  return {
    credential,
    signer,
    origin: { kid, country: issuingCountry(signer, credential) },
    otherOrigins: others.map((other) => ({ kid: other.kid, country: issuingCountry(other, credential) })),
    // Of an ECDSA signature only r is fixed: anyone can negate s and still have a valid signature.
    fixedSignature: algorithm === 'ES256' ? signature.subarray(0, 32) : signature,
  };
}

function isSignedBy({ algorithm, signed, signature }: Envelope, signer: TrustedSigner): boolean {
  try {
    const key = signer.key();
    // OpenSSL would accept an RSA signature without its leading zero, which has another hash and so escapes revocation.
    return key.algorithm === algorithm && signature.length === key.signatureLength && key.verifies(signed, signature);
  } catch {
    return false; // The key is unusable, or is an RSA key that is tied to other parameters.
  }
}

function issuingCountry(signer: Signer | undefined, { issuer, country }: Credential): string | undefined {
  return signer?.country ?? (issuer?.length === 2 ? countryCode(issuer) : undefined) ?? countryCode(country);
}
