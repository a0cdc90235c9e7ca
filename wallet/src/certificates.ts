import type { Payload } from '#certificates/dcc/payload';
import { peekCredential } from '#certificates/formats';
import type { Conditions, Mode } from '#shared/protocol/conditions';
import { linesOf } from '#shared/text';
import { byLikelihood, type Candidate, obstaclesOf } from './ranking.js';

const WARNINGS = ['UNREADABLE', 'OTHER_PERSON', 'WRONG_TYPE'] as const;
export type CertificateWarning = (typeof WARNINGS)[number];

/** One of the holder's certificates, read on the device. Its signature is not checked: that is the service's job. */
export interface OfferedCertificate {
  text: string;
  /** Missing if it cannot be read. */
  summary?: { name: string; dateOfBirth: string; type: 'v' | 't' | 'r'; date: string };
  /** Why it does not belong to this booking. One without warnings can still fail, as when it has expired. */
  warnings: CertificateWarning[];
}

/** Keeps what is meant as a certificate, once each, so that no other code, line or text is ever sent. */
export const certificatesAmong = (texts: readonly string[]): string[] => [
  ...new Set(
    texts
      .flatMap(linesOf)
      .map((text) => text.trim())
      .filter((text) => text.startsWith('HC1:')),
  ),
];

/** The certificate that is the most likely to pass comes first. */
export function offer(texts: readonly string[], mode: Mode, conditions: Conditions): OfferedCertificate[] {
  const candidates = texts.map((text): Candidate => {
    const credential = peekCredential(text);
    return {
      text,
      credential,
      obstacles: credential ? obstaclesOf(text, credential, mode, conditions) : ['UNREADABLE'],
    };
  });
  return candidates.sort(byLikelihood).map(({ text, credential, obstacles }) => ({
    text,
    ...(credential && { summary: summarize(credential.payload) }),
    warnings: WARNINGS.filter((warning) => obstacles.includes(warning)),
  }));
}

function summarize({ nam, dob, v, t, r }: Payload): OfferedCertificate['summary'] {
  const spaced = (standardised = '') => standardised.replaceAll('<', ' ');
  const name = `${nam.gn || spaced(nam.gnt)} ${nam.fn || spaced(nam.fnt)}`.trim();
  const date = (v?.[0]?.dt ?? t?.[0]?.sc ?? r?.[0]?.fr ?? '').slice(0, 10);
  return { name, dateOfBirth: dob, type: v ? 'v' : t ? 't' : 'r', date };
}
