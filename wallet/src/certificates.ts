import type { Credential } from '#certificates/credential';
import { type Description, describe } from '#certificates/description';
import { isJudged, peekCredential } from '#certificates/formats';
import { cardsInFile, isChunk, joinChunks } from '#certificates/shc/carriers';
import type { Conditions, Mode } from '#shared/protocol/conditions';
import { linesOf } from '#shared/text';
import { byLikelihood, type Candidate, obstaclesOf } from './ranking.js';

const WARNINGS = ['UNREADABLE', 'OTHER_PERSON', 'WRONG_TYPE'] as const;
export type CertificateWarning = (typeof WARNINGS)[number];

/** One of the holder's certificates, read on the device. Its signature is not checked: that is the service's job. */
export interface OfferedCertificate {
  text: string;
  /** What it says, in any format. Missing if it cannot be read. */
  description?: Description;
  /** The same in short, for a DCC only. */
  summary?: { name: string; dateOfBirth: string; type: 'v' | 't' | 'r'; date: string };
  /** Why it does not belong to this booking. One without warnings can still fail, as when it has expired. */
  warnings: CertificateWarning[];
}

/** Keeps what is meant as a certificate, once each, so that no other code, line or text is ever sent. */
export function certificatesAmong(texts: readonly string[]): string[] {
  const codes = texts.flatMap((text) => [...cardsInFile(text), ...linesOf(text)]).map((code) => code.trim());
  return joinChunks(codes).filter((code) => isJudged(code) && !isChunk(code));
}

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
    ...(credential && { description: describe(credential) }),
    ...(credential?.format === 'dcc' && { summary: summarize(credential) }),
    warnings: WARNINGS.filter((warning) => obstacles.includes(warning)),
  }));
}

function summarize(credential: Credential): OfferedCertificate['summary'] {
  const { name, dateOfBirth, proofs } = describe(credential);
  return { name, dateOfBirth, type: credential.proof.type, date: proofs[0]?.date ?? '' };
}
