import type { Credential } from './credential.js';
import { readDcc } from './dcc/read.js';
import type { Envelope, EnvelopeKind, Fault } from './envelope.js';
import { hcert } from './hcert/envelope.js';
import { readIcvp } from './icvp/read.js';
import { healthCard } from './shc/envelope.js';
import { recogniseUnjudged } from './unjudged.js';

/** Formats in `HC1:` differ by their key in claim -260. WHO's keys are for development, and may move. */
const ENVELOPES: EnvelopeKind[] = [
  hcert([
    { key: 1, format: 'dcc', read: readDcc },
    { key: -6, format: 'icvp', read: readIcvp },
  ]),
  healthCard,
];

const UNKNOWN: EnvelopeKind = {
  formats: [],
  stages: ['PREFIX'],
  matches: () => true,
  open: (text) => recogniseUnjudged(text) ?? 'PREFIX',
};

export const envelopeKindOf = (text: string): EnvelopeKind => ENVELOPES.find((kind) => kind.matches(text)) ?? UNKNOWN;

export const openEnvelope = (text: string): Envelope | Fault => envelopeKindOf(text).open(text);

/** Whether a text is meant as a certificate in a format that we judge. It may still be damaged. */
export const isJudged = (text: string): boolean => envelopeKindOf(text) !== UNKNOWN;

/** What a certificate says, WITHOUT checking its signature: for a wallet to choose among its holder's certificates. */
export function peekCredential(text: string): Credential | undefined {
  const envelope = openEnvelope(text);
  const credential = typeof envelope === 'string' ? envelope : envelope.read('lenient', {});
  return typeof credential === 'string' ? undefined : credential;
}
