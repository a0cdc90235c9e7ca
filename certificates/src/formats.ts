import type { Credential } from './credential.js';
import { readDcc } from './dcc/read.js';
import type { Envelope, EnvelopeFault } from './envelope.js';
import { hcert } from './hcert/envelope.js';

/** Each row opens one kind of text, and answers `PREFIX` to any other. Formats in `HC1:` differ by their key in claim -260. */
const FORMATS: ((text: string) => Envelope | EnvelopeFault)[] = [hcert([{ key: 1, read: readDcc }])];

export function openEnvelope(text: string): Envelope | EnvelopeFault {
  for (const open of FORMATS) {
    const opened = open(text);
    if (opened !== 'PREFIX') return opened;
  }
  return 'PREFIX';
}

/** What a certificate says, WITHOUT checking its signature: for a wallet to choose among its holder's certificates. */
export function peekCredential(text: string): Credential | undefined {
  const envelope = openEnvelope(text);
  const credential = typeof envelope === 'string' ? envelope : envelope.read('lenient');
  return typeof credential === 'string' ? undefined : credential;
}
