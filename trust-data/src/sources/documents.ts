import { isUtf8 } from 'node:buffer';
import { createPublicKey } from 'node:crypto';
import { InputError } from '#shared/errors';
import { parseJson } from '#shared/parse-json';
import { toSeconds } from '#shared/protocol/time';
import { encodingOf } from '#shared/text';
import type { Copy } from './copy.js';
import { naming } from './failures.js';
import type { ResolvedSource } from './source.js';

/** For a file that is read whole. Revocations are streamed instead. */
export const MAX_DOCUMENT_BYTES = 32 * 2 ** 20;

interface Document {
  bytes: Uint8Array;
  shownAs: string;
  inFolder?: boolean;
  readSignatureFile?(): Promise<Uint8Array>;
}

/** Where a list's signature stands in a file of its own, that of `list.json` is `list.sig`. */
export const signatureFileOf = (list: string): string => `${list.replace(/\.json$/i, '')}.sig`;

/** Reads a trust list, rules or value sets, as the source's data type says. Only the reader needed is loaded. */
export function readDocument(source: ResolvedSource, document: Document): Promise<Copy> {
  const read = { trust: readSigners, valueSets: readCodes }[source.dataType as string] ?? readRuleFile;
  return naming(document.shownAs, () => read(document, source));
}

async function readSigners(
  { bytes, shownAs, readSignatureFile }: Document,
  { pinnedKey, contexts, signs }: ResolvedSource,
): Promise<Copy> {
  const { readTrustList } = await import('../lists/read.js');
  const options = { pinnedKey: pinnedKey ? createPublicKey(pinnedKey) : undefined, contexts, signs, readSignatureFile };
  const { signers, refused, issuedAt = 0, expires, incomplete } = await readTrustList(bytes, options);
  const reasons = signers.length || refused.length ? refused : ['holds no signer'];
  // A list dated in the future must not lock out the ones that follow it.
  const issued = pinnedKey ? { [shownAs]: Math.min(issuedAt, toSeconds(Date.now())) } : undefined;
  return { signers, refused: reasons.map((reason) => `${shownAs}: ${reason}`), issued, expires, incomplete };
}

async function readRuleFile({ bytes, inFolder }: Document, { dataType }: ResolvedSource): Promise<Copy> {
  const { isPlainlyNoRule, readRules } = await import('#judging/rules/rule');
  const json = parseJson(bytes);
  if (inFolder && isPlainlyNoRule(json)) return { refused: [] };
  // A code page cannot be told from its bytes, and a rule that has lost a letter compares with the wrong text.
  if (encodingOf(bytes) === 'utf-8' && !isUtf8(bytes)) throw new InputError('not UTF-8: save it again as UTF-8');
  return { rules: readRules(json, dataType === 'providerRules' ? 'provider' : 'national'), refused: [] };
}

async function readCodes({ bytes }: Document): Promise<Copy> {
  const { readValueSets } = await import('#judging/rules/value-sets');
  return { valueSets: readValueSets(parseJson(bytes)), refused: [] };
}
