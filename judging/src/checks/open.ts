import type { Credential, Format } from '#certificates/credential';
import type { Envelope, EnvelopeKind, Fault, Stage } from '#certificates/envelope';
import { Mode } from '#shared/protocol/conditions';
import { countryCode } from '../rules/codes.js';
import type { Signer } from '../signer.js';
import type { Snapshot, TrustedSigner } from '../snapshot.js';

/** A credential, and what its signature tells about it. */
export interface Certificate {
  credential: Credential;
  /** Undefined in structure mode, which checks no signature. */
  signer: TrustedSigner | undefined;
  origin: Origin;
  /** Where the kid is not signed, any other signer with the same key may have issued the certificate. */
  otherOrigins: Origin[];
  /** The part of the signature that the holder cannot change, and by which the certificate is therefore revoked. */
  fixedSignature: Uint8Array;
}

/** The signer's kid, and the issuing country. */
interface Origin {
  kid: string;
  country: string | undefined;
}

export const stagesOf = ({ stages }: EnvelopeKind, mode: Mode): readonly Stage[] =>
  mode === Mode.structure ? stages.filter((stage) => stage !== 'KID' && stage !== 'SIGNATURE') : stages;

const formatOf = ({ format }: Signer): Format => format ?? 'dcc';

/** The certificate in a text, or why there is none. No claim is read before the signature holds. */
export function openCertificate(
  text: string,
  kind: EnvelopeKind,
  mode: Mode,
  { signers, valueSets }: Snapshot,
): Certificate | Fault {
  const envelope = kind.open(text);
  if (typeof envelope === 'string') return envelope;
  const { kid = '', kidIsSigned, algorithm, signature } = envelope;
  const candidates = signers.get(kid) ?? [];

  const key = mode === Mode.structure ? undefined : signingKey(envelope, kind, candidates);
  if (typeof key === 'string') return key;

  const credential = envelope.read(mode === Mode.structure ? 'strict' : 'lenient', valueSets);
  if (typeof credential === 'string') return credential;

  // Only the content tells its format and its issuer, and the key must be listed for both.
  const maySign = (signer: Signer) =>
    (signer.issuer === undefined || signer.issuer === credential.issuer) && formatOf(signer) === credential.format;
  const signer = key && candidates.find((candidate) => candidate.key === key && maySign(candidate));
  if (key && (!signer || envelope.kidIsMalformed)) return 'KID';

  const others = kidIsSigned ? [] : (signer?.withSameKey.filter((other) => other !== signer && maySign(other)) ?? []);
  return {
    credential,
    signer,
    origin: { kid, country: issuingCountry(signer, credential) },
    otherOrigins: others.map((other) => ({ kid: other.kid, country: issuingCountry(other, credential) })),
    // Of an ECDSA signature only r is fixed: anyone can negate s and still have a valid signature.
    fixedSignature: algorithm === 'ES256' ? signature.subarray(0, 32) : signature,
  };
}

/** Over a hundred issuers of health cards share one key, which is tried once. */
function signingKey(
  envelope: Envelope,
  { formats }: EnvelopeKind,
  candidates: readonly TrustedSigner[],
): TrustedSigner['key'] | Fault {
  const tried: TrustedSigner['key'][] = [];
  for (const candidate of candidates) {
    if (tried.includes(candidate.key) || !formats.includes(formatOf(candidate))) continue;
    if (isSignedBy(envelope, candidate)) return candidate.key;
    tried.push(candidate.key);
  }
  return tried.length ? 'SIGNATURE' : 'KID';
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
