import { type Claims, readClaims } from '#certificates/dcc/claims';
import { entryOf, type Payload } from '#certificates/dcc/payload';
import type { Sign1 } from '#certificates/hcert/cose';
import { unpack } from '#certificates/hcert/unpack';
import { Mode } from '#shared/protocol/conditions';
import { countryCode } from '../rules/codes.js';
import type { Signer } from '../signer.js';
import type { Snapshot, TrustedSigner } from '../snapshot.js';
import { isSignedBy } from './signature.js';

export interface Certificate {
  message: Sign1;
  /** Undefined in structure mode, which trusts nobody and needs no trust. */
  signer: Signer | undefined;
  claims: Claims;
  payload: Payload;
  issuingCountry: string | undefined;
  /** What else it may have been issued as: where the kid is not signed, any other signer with the same key. */
  otherOrigins: Origin[];
}

interface Origin {
  kid: string;
  country: string | undefined;
}

const STAGES = ['PREFIX', 'BASE45', 'COMPRESSION', 'COSE', 'KID', 'SIGNATURE', 'CBOR', 'SCHEMA'] as const;
const UNSIGNED_STAGES = STAGES.filter((stage) => stage !== 'KID' && stage !== 'SIGNATURE');
export type Stage = (typeof STAGES)[number];

export const stagesOf = (mode: Mode): readonly Stage[] => (mode === Mode.structure ? UNSIGNED_STAGES : STAGES);

/** The certificate in a text, or the first stage that fails. No claim is read before the signature holds. */
export function openCertificate(text: string, mode: Mode, { signers }: Snapshot): Certificate | Stage {
  const message = unpack(text);
  if (typeof message === 'string') return message;

  let signer: TrustedSigner | undefined;
  if (mode !== Mode.structure) {
    const candidates = message.kid && signers.get(message.kid);
    if (!candidates) return 'KID';
    signer = candidates.find((candidate) => isSignedBy(message, candidate));
    if (!signer) return 'SIGNATURE';
  }

  const claims = readClaims(message.content);
  if (!claims) return 'CBOR';
  const payload = claims.kind[mode === Mode.structure ? 'strict' : 'lenient'](claims.written);
  if (!payload) return 'SCHEMA';

  const others = message.kidIsSigned ? [] : (signer?.withSameKey.filter((other) => other !== signer) ?? []);
  const otherOrigins = others.map((other) => ({ kid: other.kid, country: issuingCountry(other, claims, payload) }));
  return { message, signer, claims, payload, issuingCountry: issuingCountry(signer, claims, payload), otherOrigins };
}

function issuingCountry(signer: Signer | undefined, { iss }: Claims, payload: Payload): string | undefined {
  return signer?.country ?? (iss?.length === 2 ? countryCode(iss) : undefined) ?? countryCode(entryOf(payload).co);
}
