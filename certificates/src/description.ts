// A credential as people are shown it.
import type { TravelDisease } from '#shared/protocol/accept';
import { formatTime } from '#shared/protocol/time';
import type { Credential, Format, Holder, Proof } from './credential.js';

export interface Description {
  format: Format;
  /** Given names first, unless the certificate has the whole name in one piece. */
  name: string;
  /** As written. It may be partial or empty. */
  dateOfBirth: string;
  /**
   * Each dose, test or recovery with its date, which may be partial or empty. `v`, `t` and `r` are about COVID-19.
   * `other` is a vaccination against a disease that no booking asks for, and `unknown` one with an unknown product.
   */
  proofs: { type: 'v' | 't' | 'r' | TravelDisease | 'other' | 'unknown'; date: string }[];
  /** ISO 8601. Missing if it never expires. */
  expiresAt?: string;
}

export const describe = ({ format, holder, proof, expiresAt }: Credential): Description => ({
  format,
  name: nameOf(holder),
  dateOfBirth: holder.birthDate,
  proofs: proofsOf(proof),
  ...(expiresAt !== undefined && { expiresAt: formatTime(expiresAt) }),
});

function nameOf({ fullName, givenName, familyName }: Holder): string {
  const parts = [givenName, familyName].map(
    ({ native, standardised = '' }) => native || standardised.replaceAll('<', ' '),
  );
  return fullName ?? parts.join(' ').trim();
}

function proofsOf(proof: Proof): Description['proofs'] {
  if (proof.type === 't') return [{ type: 't', date: proof.sampledOn }];
  if (proof.type === 'r') return [{ type: 'r', date: proof.positiveOn }];
  return proof.doses.map(({ disease, date }) => ({ type: disease === 'covid-19' ? 'v' : disease, date }));
}
