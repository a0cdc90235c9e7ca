import type { Rule } from '#judging/rules/rule';
import type { ValueSets } from '#judging/rules/value-sets';
import type { Signer } from '#judging/signer';
import type { IncompleteData } from '#judging/snapshot';
import { entriesIn, type RevocationManifest } from '../revocation/manifest.js';
import type { DataType } from './source.js';

/** All that one source gave in one complete load. Plain data: it is stored in `dataDir` as it is. */
export interface Copy {
  signers?: Signer[];
  rules?: Rule[];
  valueSets?: ValueSets;
  revocations?: RevocationManifest;
  /** What was left out, and why. */
  refused: string[];
  /** Whose verdicts cannot be OK, because something was left out. Absent rather than empty. */
  incomplete?: IncompleteData[];
  /** The rows of a gateway's batch index whose batches were left out. */
  unusableBatches?: { batchId: string; country: string; date: string; deleted: boolean }[];
  /** The kids that unexpired revocations name. */
  revokedKids?: string[];
  /** Lets the source's kind tell next time what has changed: a fingerprint, an ETag, a resume token, a date. */
  cursor?: string;
  /** The files of a folder that gave something, so that it shows when one turns to garbage. */
  files?: string[];
  /** When a signed list expires, in seconds. It is not trusted after that, even if it is unchanged. */
  expires?: number;
  /** When each pinned list was issued, in seconds, or 0 if it does not say. */
  issued?: Record<string, number>;
  /** The `READER_VERSION` of the release that loaded it. */
  readerVersion?: number;
}

/** Raise it when sources are read differently, so that they are read again although they have not changed. */
export const READER_VERSION = 3;

/** Of two value sets with one id the later counts: their union would keep a withdrawn code alive. */
export function mergeCopies(copies: Copy[]): Copy & Required<Pick<Copy, 'signers' | 'rules' | 'valueSets'>> {
  const ends = copies.flatMap((copy) => copy.expires ?? []);
  const incomplete = new Map(
    copies.flatMap((copy) => copy.incomplete ?? []).map((item) => [JSON.stringify(item), item]),
  );
  const issued = copies.flatMap((copy) => Object.entries(copy.issued ?? {}));
  return {
    signers: copies.flatMap((copy) => copy.signers ?? []),
    rules: copies.flatMap((copy) => copy.rules ?? []),
    valueSets: Object.fromEntries(copies.flatMap((copy) => Object.entries(copy.valueSets ?? {}))),
    refused: copies.flatMap((copy) => copy.refused),
    ...(incomplete.size > 0 && { incomplete: [...incomplete.values()] }),
    ...(issued.length > 0 && { issued: Object.fromEntries(issued) }),
    ...(ends.length > 0 && { expires: Math.min(...ends) }),
  };
}

export const hasExpired = (copy: Copy): copy is Copy & { expires: number } =>
  copy.expires !== undefined && copy.expires < Date.now() / 1000;

const rules = { noun: 'rule', count: (copy: Copy) => copy.rules?.length };
const ITEMS: Record<DataType, { noun: string; count(copy: Copy): number | undefined }> = {
  trust: { noun: 'signer', count: (copy) => copy.signers?.length },
  rules,
  providerRules: rules,
  valueSets: { noun: 'value set', count: (copy) => Object.keys(copy.valueSets ?? {}).length },
  revocations: {
    noun: 'revocation',
    count: (copy) => copy.revocations && entriesIn(copy.revocations),
  },
};

export const countOf = (dataType: DataType, copy: Copy): number => ITEMS[dataType].count(copy) ?? 0;

/** Says what a copy holds, such as `544 signers`. */
export function summaryOf(dataType: DataType, copy: Copy): string {
  const count = countOf(dataType, copy);
  return `${count.toLocaleString('en')} ${ITEMS[dataType].noun}${count === 1 ? '' : 's'}`;
}
