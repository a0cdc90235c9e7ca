import type { KeyObject } from 'node:crypto';
import type { Signer } from '#judging/signer';
import type { IncompleteData } from '#judging/snapshot';
import { decodeText } from '#shared/text';
import { jsonOrUndefined } from './members.js';

/** A file in the three forms by which formats are told apart. */
export interface ListFile {
  bytes: Uint8Array;
  /** Trimmed. */
  text: string;
  /** Undefined unless all of the text is JSON. */
  json: unknown;
}

/** One signer of a list, not yet read, so that it can fail without the others. */
export interface Entry {
  /** What the list calls it, for a report. */
  kid?: unknown;
  /** If the list itself says so. */
  signs?: Signs;
  read(): Signer;
}

export interface Pin {
  key: KeyObject;
  /** JSON-LD contexts by URL. */
  contexts: Record<string, unknown>;
  /** Gives the `.sig` file beside the list. */
  readSignatureFile?(): Promise<Uint8Array>;
}

export interface Contents {
  entries: Entry[];
  /** When a signed list was issued and when it expires, in seconds, if its signature covers that. */
  issuedAt?: number;
  expires?: number;
}

/** What a signer signs in place of DCCs. */
export type Signs = 'icvp' | undefined;

export interface Format {
  name: string;
  matches(file: ListFile): boolean;
  entries(file: ListFile, signs: Signs): Entry[];
  /** The revocations that the list announces and does not hold. */
  incomplete?(file: ListFile): IncompleteData[];
  /** What the pinned key signed; throws InputError if it did not. Absent where we check no signature. */
  signedContents?(file: ListFile, pin: Pin, signs: Signs): Contents | Promise<Contents>;
}

export function toListFile(bytes: Uint8Array): ListFile {
  const text = decodeText(bytes).trim();
  return { bytes, text, json: jsonOrUndefined(text) };
}
