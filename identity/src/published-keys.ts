import { type KeyObject, X509Certificate } from 'node:crypto';
import { Type } from '@sinclair/typebox';
import { Value } from '@sinclair/typebox/value';
import { nameOf } from './document.js';

const Document = Type.Object({ verificationMethod: Type.Array(Type.Unknown()) });
const KeyEntry = Type.Object({
  id: Type.String(),
  publicKeyJwk: Type.Object({ kid: Type.String(), x5c: Type.Array(Type.String()) }),
});

/** The keys called `name` in somebody else's identity document, by kid. Entries that are no such key are passed over. */
export function readPublishedKeys(text: string, name: string): Map<string, KeyObject> {
  const document = parseJson(text);
  if (!Value.Check(Document, document)) throw new Error('it is no identity document');
  const keys = new Map<string, KeyObject>();
  for (const entry of document.verificationMethod) {
    if (!Value.Check(KeyEntry, entry) || nameOf(entry.id) !== name) continue;
    const key = publicKeyOf(entry.publicKeyJwk.x5c[0] ?? '');
    if (key) keys.set(entry.publicKeyJwk.kid, key);
  }
  return keys;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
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
