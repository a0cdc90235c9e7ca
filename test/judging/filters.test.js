import { createHash } from 'node:crypto';
import t from 'tap';
import { writeBloomFilter } from '#judging/filters/bloom';
import { oneDigest, Probes } from '#judging/filters/probes';
import { readFilter } from '#judging/filters/slices';
import { ChunkSearch } from '#trust-data/revocation/service/chunk-search';
import { simdDigests } from '#trust-data/revocation/simd-digests';
import { jsonOf } from '../conformance/corpus.js';
import { needsCorpus } from '../support/needs.js';
import { bloomFilter, partialHashList } from '../support/upstreams/revocation-filters.js';

const hashOf = (number) => createHash('sha256').update(String(number)).digest().subarray(0, 16);

for (const [name, digests] of Object.entries({ oneDigest, simdDigests })) {
  const probes = new Probes(digests);

  t.test(`the filters of the EU's writers, with ${name}`, needsCorpus, async (t) => {
    const vectors = jsonOf('eu-java/eu-filters.json');
    t.equal(vectors.length, 38);
    for (const { type, filter, members } of vectors) {
      const hashes = members.map((hex) => Buffer.from(hex, 'hex'));
      const read = readFilter(type, Buffer.from(filter, 'base64'));
      t.ok(hashes.every((hash) => read.mayHold(probes.of(hash))) && !read.mayHold(probes.of(hashOf('other'))));
      if (type !== 'BLOOMFILTER') continue;
      t.equal(Buffer.from(writeBloomFilter(Buffer.concat(hashes), probes)).toString('base64'), filter);
    }
  });

  t.test(`remainders equal those of BigInt, with ${name}`, async (t) => {
    const hashes = Array.from({ length: 5 }, (_, number) => hashOf(number));
    for (const words of [7, 1001, 4096, 4097, 3_000_001]) {
      const filter = readFilter('BLOOMFILTER', bloomFilter(hashes, { words, probes: 127 }));
      t.ok(hashes.every((hash) => filter.mayHold(probes.of(hash))));
    }
  });
}

t.test('a small filter that comes out too full is made larger', async (t) => {
  const probes = new Probes(simdDigests);
  const written = Array.from({ length: 1000 }, (_, number) => writeBloomFilter(hashOf(number), probes));
  t.ok(written.some((filter) => filter.length > written[0].length));
  t.ok(written.every((filter) => readFilter('BLOOMFILTER', filter).errorRate() <= 1e-10));
});

t.test("searching a chunk's filters together equals searching each", async (t) => {
  const probes = new Probes(simdDigests);
  const filters = Array.from({ length: 60 }, (_, number) =>
    readFilter('BLOOMFILTER', bloomFilter([hashOf(number)], { words: 1 + (number % 7), probes: 2 + (number % 9) })),
  );
  filters.push(readFilter('VARHASHLIST', partialHashList([hashOf(60)])));
  // These are the largest filter that is searched with the others, and the smallest that is not.
  for (const words of [4096, 4097])
    filters.push(readFilter('BLOOMFILTER', bloomFilter([hashOf(words - 4035)], { words })));
  const search = new ChunkSearch(filters);
  const answers = (holds) => Array.from({ length: 3000 }, (_, number) => holds(probes.of(hashOf(number))));
  const expected = answers((sought) => filters.some((filter) => filter.mayHold(sought)));
  t.ok(expected.slice(0, 63).every(Boolean) && expected.includes(false));
  t.equal(answers((sought) => search.anyMayHold(sought)).join(), expected.join());
});
