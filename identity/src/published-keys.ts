import { type KeyObject, X509Certificate } from 'node:crypto';
import { Type } from '@sinclair/typebox';
import { Value } from '@sinclair/typebox/value';
import { parseOrUndefined } from '#shared/json';
import { nameOf } from './document.js';

const Document = Type.Object({ verificationMethod: Type.Array(Type.Unknown()) });
const KeyEntry = Type.Object({
  id: Type.String(),
  publicKeyJwk: Type.Object({ kid: Type.String(), x5c: Type.Array(Type.String()) }),
});

/** The keys called `name` in somebody else's identity document, by kid. Entries that are no such key are passed over. */
export function readPublishedKeys(text: string, name: string): Map<string, KeyObject[]> {
  const document = parseOrUndefined(text);
  if (!Value.Check(Document, document)) throw new Error('it is no identity document');
  const keys = new Map<string, KeyObject[]>();
  for (const entry of document.verificationMethod) {
    if (!Value.Check(KeyEntry, entry) || nameOf(entry.id) !== name) continue;
    const { kid, x5c } = entry.publicKeyJwk;
    const key = publicKeyOf(x5c[0] ?? '');
    if (key) keys.set(kid, [...(keys.get(kid) ?? []), key]);
  }
  return keys;
}

function publicKeyOf(certificate: string): KeyObject | undefined {
  try {
    const { publicKey } = new X509Certificate(Buffer.from(certificate, 'base64'));
    // This throws for the point at infinity, whose details would abort the whole process.
    publicKey.export({ type: 'spki', format: 'der' });
    return publicKey;
  } catch {
    return undefined;
  }
}
