import type { HashType, RevocationLookup, RevocationQuery, RevocationStatus } from '#judging/revocation-lookup';
import type { Scope } from '../batch.js';
import type { Segment } from '../manifest.js';
import type { OpenFiles } from '../stored-file.js';
import { readRow } from '../table.js';
import { EntryReader } from './entries.js';
import { mayHold } from './key-bitmap.js';
import { ROW_WORD, wordAt, writeHash } from './record.js';

export async function openSegment(files: OpenFiles, segment: Segment): Promise<RevocationLookup> {
  const entries = new EntryReader(files.open(segment.entries), await files.open(segment.buckets).load());
  const batches = files.open(segment.batches);
  const bitmap = segment.sieve && (await files.open(segment.sieve).load());
  const wanted = new Uint32Array(ROW_WORD);

  return (query): RevocationStatus => {
    for (const { type, hash } of query.hashes) {
      writeHash(Buffer.from(hash), 0, wanted, 0);
      if (bitmap && !mayHold(bitmap, wordAt(wanted, 0))) continue;
      for (const row of entries.rowsWith(wanted)) {
        const scope = readRow<Scope | null>(batches, row);
        if (!scope || !covers(scope, type, query)) continue;
        if (scope.country === query.country) return 'revoked';
        // Nobody can say whether the batch comes from the certificate's issuer.
        if (query.country === undefined) return 'suspected';
      }
    }
    return 'clear';
  };
}

const covers = (scope: Scope, type: HashType, { kid, now }: RevocationQuery): boolean =>
  scope.hashType === type && (scope.kid === null || scope.kid === kid) && now <= scope.expires;
