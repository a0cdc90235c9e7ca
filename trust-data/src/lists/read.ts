import type { KeyObject } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Signer } from '#judging/signer';
import type { IncompleteData } from '#judging/snapshot';
import { InputError, messageOf } from '#shared/errors';
import { parseJson } from '#shared/parse-json';
import { formatTime } from '#shared/protocol/time';
import { printable } from '#shared/text';
import { type Contents, type Format, type ListFile, type Pin, type Signs, toListFile } from './format.js';
import { austria } from './formats/austria.js';
import { der } from './formats/der.js';
import { france, sanipasse } from './formats/france.js';
import { gateway } from './formats/gateway.js';
import { gdhcn } from './formats/gdhcn.js';
import { germany } from './formats/germany.js';
import { jwks } from './formats/jwks.js';
import { keyList } from './formats/key-list.js';
import { netherlands } from './formats/netherlands.js';
import { pem } from './formats/pem.js';
import { sweden } from './formats/sweden.js';
import { switzerland } from './formats/switzerland.js';
import { vci } from './formats/vci.js';

/** The first that matches reads the file. */
const FORMATS: Format[] = [
  germany,
  gateway,
  keyList,
  jwks,
  gdhcn,
  vci,
  netherlands,
  sweden,
  switzerland,
  france,
  sanipasse,
  austria,
  pem,
  der,
];

/** Parsing a certificate takes a third of a millisecond, and a server has requests waiting. */
const ENTRIES_PER_TURN = 20;

interface TrustListOptions extends Pick<Pin, 'readSignatureFile'> {
  signs?: Signs;
  /** With it, the list must be signed by this key. */
  pinnedKey?: KeyObject;
  /** JSON-LD contexts by URL, for the proof of WHO's list. */
  contexts?: Record<string, unknown>;
}

interface TrustList extends Omit<Contents, 'entries'> {
  signers: Signer[];
  /** For each signer that was left out, which and why. */
  refused: string[];
  incomplete?: IncompleteData[];
}

/** Reads a trust list of any format. Throws InputError, whose message lacks only the file's name. */
export async function readTrustList(bytes: Uint8Array, options: TrustListOptions = {}): Promise<TrustList> {
  const file = toListFile(bytes);
  const format = FORMATS.find((candidate) => candidate.matches(file));
  if (!format) throw new InputError(whyUnknown(file));
  if (options.signs && format === vci) throw new InputError(`this is ${format.name}, whose keys sign no ICVPs`);
  const { entries, ...times } = await contentsOf(file, format, options);
  // Whoever pins a key does not trust the transport, where a replayed list could bring withdrawn signers back.
  if (times.expires !== undefined && times.expires < Date.now() / 1000) {
    throw new InputError(`the list's signature holds, but the list expired at ${formatTime(times.expires)}`);
  }

  const list: TrustList = { signers: [], refused: [], ...times };
  const incomplete = format.incomplete?.(file);
  if (incomplete?.length) list.incomplete = incomplete;
  for (const [index, entry] of entries.entries()) {
    if (index % ENTRIES_PER_TURN === 0) await nextTurn();
    try {
      list.signers.push(signing(entry.signs ?? options.signs, entry.read()));
    } catch (error) {
      const name = typeof entry.kid === 'string' ? printable(entry.kid.slice(0, 60)) : `number ${index + 1}`;
      list.refused.push(`signer ${name}: ${messageOf(error)}`);
    }
  }
  return list;
}

/** A key usage names kinds of DCC, and says nothing about another format. */
function signing(format: Signs, signer: Signer): Signer {
  const { usages, ...unrestricted } = signer;
  return format ? { ...unrestricted, format } : signer;
}

async function contentsOf(
  file: ListFile,
  format: Format,
  { pinnedKey: key, contexts = {}, signs, readSignatureFile }: TrustListOptions,
): Promise<Contents> {
  if (!key) return { entries: format.entries(file, signs) };
  if (!format.signedContents) {
    throw new InputError(`a key is pinned, but this is ${format.name}, which has no signature that can be checked`);
  }
  return format.signedContents(file, { key, contexts, readSignatureFile }, signs);
}

function whyUnknown({ text, json, bytes }: ListFile): string {
  if (!text) return 'the trust list is empty';
  if (text.startsWith('eyJ')) return 'the trust list is damaged or cut short';
  try {
    if (json === undefined && /^([[{]|\/[/*]|```)/.test(text)) parseJson(bytes);
  } catch (error) {
    return `the trust list is ${messageOf(error)}: it is damaged or cut short`;
  }
  return 'not a trust list in a known format (PEM, DER, JWKS, or a list of the gateway, WHO, VCI or a state)';
}
