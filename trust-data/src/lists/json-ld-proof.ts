import { createHash } from 'node:crypto';
import { InputError } from '#shared/errors';
import { isObject } from '#shared/json';
import { parseTime } from '#shared/protocol/time';
import type { Pin } from './format.js';
import { membersOf } from './members.js';
import { isSignedBy, unsigned, wronglySigned } from './signatures.js';

/** The part of `jsonld` that we use. Its published types are for a version without safe mode. */
interface JsonLd {
  canonize(document: unknown, options: object): Promise<string>;
  fromRDF(statements: string, options: object): Promise<Record<string, unknown>[]>;
}

const CREATED = /^\S+ <http:\/\/purl\.org\/dc\/terms\/created> "([^"]+)"/m;
const format = 'application/n-quads';
const sha256 = (text: string): Buffer => createHash('sha256').update(text).digest();

/**
 * Checks a JsonWebSignature2020 proof as WHO makes it, and returns the signed statements as expanded nodes,
 * with the second at which the proof was created.
 * A proof covers what a document means, not how it is spelled: members can be renamed or moved without breaking it.
 * So callers read these nodes, never the document.
 */
export async function checkProof(
  json: unknown,
  { key, contexts }: Pin,
): Promise<{ nodes: Record<string, unknown>[]; created?: number }> {
  const { proof, ...document } = membersOf(json);
  const { jws, ...proofOptions } = membersOf(proof);
  if (typeof jws !== 'string') throw unsigned();
  const [header = '', , signature = ''] = jws.split('.');

  const jsonld = (await import('#bundled/jsonld')).default as unknown as JsonLd;
  const options = await canonize(jsonld, { ...proofOptions, '@context': document['@context'] }, contexts);
  const statements = await canonize(jsonld, document, contexts);
  const message = Buffer.concat([Buffer.from(`${header}.`), sha256(options), sha256(statements)]);
  // WHO's signatures are DER, although their header says ES256.
  const encodings = ['der', 'ieee-p1363'] as const;
  if (!encodings.some((encoding) => isSignedBy(key, message, Buffer.from(signature, 'base64url'), encoding))) {
    throw wronglySigned();
  }
  return { nodes: await jsonld.fromRDF(statements, { format }), created: parseTime(CREATED.exec(options)?.[1] ?? '') };
}

async function canonize(jsonld: JsonLd, document: unknown, contexts: Pin['contexts']): Promise<string> {
  let missing: string | undefined;
  const documentLoader = async (url: string) => {
    const context = contexts[url];
    if (isObject(context)) return { documentUrl: url, document: structuredClone(context) };
    missing = url;
    throw new Error('contexts are never fetched');
  };
  try {
    // Safe mode fails on a member that JSON-LD would drop, and so leave unsigned.
    return await jsonld.canonize(document, { format, documentLoader, safe: true });
  } catch (cause) {
    if (missing) throw new InputError(`the proof needs the JSON-LD context ${missing}: add a copy to "contexts"`);
    throw new InputError('the list is not valid JSON-LD, or has members that its proof does not cover', { cause });
  }
}
