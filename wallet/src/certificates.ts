import { coversType } from '#certificates/credential';
import type { Payload } from '#certificates/dcc/payload';
import { peekCredential } from '#certificates/formats';
import { compareHolder } from '#certificates/names/holder';
import type { Conditions, Mode } from '#shared/protocol/conditions';
import { linesOf } from '#shared/text';

export type CertificateWarning = 'UNREADABLE' | 'OTHER_PERSON' | 'WRONG_TYPE';

/** One of the holder's certificates, read on the device. Its signature is not checked: that is the service's job. */
export interface OfferedCertificate {
  text: string;
  /** Missing if it cannot be read. */
  summary?: { name: string; dateOfBirth: string; type: 'v' | 't' | 'r'; date: string };
  /** Why it will plainly not be accepted. Empty if it fits the booking. */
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

/** Those that fit come first, and among equals the newest. */
export function offer(texts: readonly string[], mode: Mode, conditions: Conditions): OfferedCertificate[] {
  const distance = ({ warnings }: OfferedCertificate) => warnings.reduce((sum, warning) => sum + DISTANCE[warning], 0);
  const date = ({ summary }: OfferedCertificate) => summary?.date ?? '';
  return texts
    .map((text) => assess(text, mode, conditions))
    .sort((a, b) => distance(a) - distance(b) || date(b).localeCompare(date(a)));
}

const DISTANCE: Record<CertificateWarning, number> = { WRONG_TYPE: 1, OTHER_PERSON: 2, UNREADABLE: 4 };

function assess(text: string, mode: Mode, conditions: Conditions): OfferedCertificate {
  const credential = peekCredential(text);
  if (!credential) return { text, warnings: ['UNREADABLE'] };
  const warnings: CertificateWarning[] = [];
  // Mode 0 checks the structure alone, and names nobody.
  if (mode !== 0 && Object.values(compareHolder(conditions, credential.holder)).includes('NOK'))
    warnings.push('OTHER_PERSON');
  if (!coversType(conditions.type, credential)) warnings.push('WRONG_TYPE');
  return { text, summary: summarize(credential.payload), warnings };
}

function summarize({ nam, dob, v, t, r }: Payload): OfferedCertificate['summary'] {
  const spaced = (standardised = '') => standardised.replaceAll('<', ' ');
  const name = `${nam.gn || spaced(nam.gnt)} ${nam.fn || spaced(nam.fnt)}`.trim();
  const date = (v?.[0]?.dt ?? t?.[0]?.sc ?? r?.[0]?.fr ?? '').slice(0, 10);
  return { name, dateOfBirth: dob, type: v ? 'v' : t ? 't' : 'r', date };
}
