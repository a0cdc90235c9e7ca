import { rmSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import t from 'tap';
import { Probes } from '#judging/filters/probes';
import { readFilter } from '#judging/filters/slices';
import { removeUnused } from '#trust-data/revocation/manifest';
import { loadRevocationService } from '#trust-data/revocation/service/load';
import { openHttp } from '#trust-data/sources/http';
import { bloomFilter, partialHashList } from '../../support/upstreams/revocation-filters.js';
import { startRevocationService } from '../../support/upstreams/revocation-service.js';
import { clearedByDamage, hashOf, KID, NOW, OTHER_KID, open } from './support.js';

const entriesOf = (names, expires) => names.map((name) => ({ hash: hashOf(name), expires }));
const numbers = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);

async function setUp(t, options) {
  const service = await startRevocationService(t, options);
  const { request, close } = openHttp();
  t.teardown(close);
  const folder = t.testdir();
  const copy = { service, folder, manifest: undefined, refused: [] };
  copy.refresh = async (signers) => {
    if (signers) service.publish(signers);
    service.requests = [];
    service.slicesSent = [];
    const options = { now: NOW, onRefused: (reason) => copy.refused.push(reason) };
    try {
      copy.manifest = await loadRevocationService(service.url, request, folder, copy.manifest, options);
    } finally {
      await removeUnused(folder, copy.manifest ? [copy.manifest] : []);
    }
    return open(t, folder, copy.manifest);
  };
  return copy;
}

t.test("filters as the EU's libraries write them", async (t) => {
  const written = {
    BLOOMFILTER: '000121003c23d70a000000020000000200000003c9108ba86933676f2d951b34',
    VARHASHLIST: '00012b8cbccc0000000204ca9781123e23e816',
  };
  for (const [type, hex] of Object.entries(written)) {
    const holds = (name) => readFilter(type, Buffer.from(hex, 'hex')).mayHold(new Probes().of(hashOf(name)));
    t.strictSame(['a', 'b', 'c'].map(holds), [true, true, false], type);
  }
  const hashes = [hashOf('a'), hashOf('b')];
  t.equal(bloomFilter(hashes, { rate: 0.01, probes: 33, words: 3 }).toString('hex'), written.BLOOMFILTER);
  t.equal(partialHashList(hashes, { size: 4 }).toString('hex'), written.VARHASHLIST);
  const straddling = Buffer.from('81123e23'.padEnd(32, '0'), 'hex');
  const list = readFilter('VARHASHLIST', Buffer.from(written.VARHASHLIST, 'hex'));
  t.notOk(list.mayHold(new Probes().of(straddling)), 'halves of two prefixes');
});

for (const type of ['BLOOMFILTER', 'VARHASHLIST']) {
  t.test(`${type} in each mode, one after another`, async (t) => {
    const { refresh } = await setUp(t, { types: [type] });
    for (const mode of ['POINT', 'VECTOR', 'COORDINATE']) {
      const { status, entries } = await refresh([
        { kid: KID, mode, hashTypes: ['UCI', 'SIGNATURE'], entries: entriesOf(numbers(0, 60)) },
      ]);
      t.equal(entries, 60);
      t.strictSame(
        numbers(0, 500).filter((name) => status(name) !== 'clear'),
        numbers(0, 60),
        mode,
      );
      t.equal(status(1), 'revoked');
      t.equal(status(1, { type: 'UCI' }), 'revoked');
      t.equal(status(1, { type: 'COUNTRYCODEUCI' }), 'clear');
      t.equal(status(1, { kid: OTHER_KID }), 'clear');
    }
  });
}

t.test('prefixes that the list writer garbles are found', async (t) => {
  const { refresh } = await setUp(t, { types: ['VARHASHLIST'] });
  const beginning = (hex) => Buffer.from(hex.padEnd(32, '5'), 'hex');
  const hashes = ['ff9a', 'ffff9a', 'ffff1a', 'ff1a', 'f0', 'ff'.repeat(16)].map(beginning);
  t.match(partialHashList([hashes[0]], { size: 4 }).toString('hex'), /009a5555$/);
  const { status } = await refresh([{ kid: KID, entries: hashes.map((hash) => ({ hash })) }]);
  for (const hash of hashes) t.equal(status(hash), 'revoked', hash.toString('hex'));
  t.equal(status(beginning('009a')), 'clear');
});

t.test('a hit on a weak filter is only suspected', async (t) => {
  const cases = [
    ['BLOOMFILTER', 'POINT', { probes: 3 }, 'suspected', 'weaker than it claims'],
    ['BLOOMFILTER', 'POINT', { rate: 1e-6 }, 'suspected', 'weak by its own word'],
    ['BLOOMFILTER', 'POINT', { rate: 1e-9 }, 'revoked', 'once in a billion'],
    ['VARHASHLIST', 'POINT', { size: 4 }, 'suspected', '28 bits besides the chunk'],
    ['VARHASHLIST', 'POINT', { size: 5 }, 'revoked', '36 bits besides the chunk'],
    ['VARHASHLIST', 'COORDINATE', { size: 5 }, 'suspected', '28 bits besides partition and chunk'],
  ];
  for (const [type, mode, filter, expected, why] of cases) {
    await t.test(why, async (t) => {
      const { refresh } = await setUp(t, { types: [type] });
      const { status } = await refresh([{ kid: KID, mode, filter, entries: entriesOf(['a']) }]);
      t.equal(status('a'), expected);
    });
  }
});

t.test('slices expire, with doubt in the minute that was rounded away', async (t) => {
  const { refresh } = await setUp(t);
  const { status } = await refresh([{ kid: KID, entries: entriesOf(['a'], '2030-01-01T00:10:45Z') }]);
  t.strictSame(
    [599, 630, 660].map((seconds) => status('a', { now: NOW + seconds })),
    ['revoked', 'suspected', 'clear'],
  );
});

t.test('of the slices in one chunk, the one that is hit decides', async (t) => {
  const { refresh } = await setUp(t);
  const [early, late, both] = ['a1', 'a2', 'a3'].map((start) => Buffer.from(start.padEnd(32, '5'), 'hex'));
  const expiring = (expires, ...hashes) => hashes.map((hash) => ({ hash, expires }));
  const entries = [...expiring('2030-02-01T00:00:00Z', early, both), ...expiring('2031-01-01T00:00:00Z', late, both)];
  const { status } = await refresh([{ kid: KID, entries }]);
  const at = (now) => [early, late, both].map((hash) => status(hash, { now }));
  t.strictSame(at(NOW), ['revoked', 'revoked', 'revoked']);
  t.strictSame(at(NOW + 60 * 86_400), ['clear', 'revoked', 'revoked']);
});

t.test('only what changed is downloaded', async (t) => {
  const copy = await setUp(t);
  const { service, refresh } = copy;
  const first = { kid: KID, entries: entriesOf(numbers(0, 100)) };
  const other = { kid: OTHER_KID, entries: entriesOf(['x']) };
  await refresh([first, other]);
  const before = copy.manifest;

  await refresh();
  t.strictSame(service.requests, ['GET /lists']);
  t.strictSame(copy.manifest, before);

  const later = entriesOf(['later'], '2098-01-01T00:00:00Z');
  const grown = await refresh([{ ...first, entries: [...first.entries, ...later] }, other]);
  t.equal(service.slicesSent.length, 1);
  t.strictSame(copy.manifest.service.signers[1], before.service.signers[1], "the other signer's files stay");
  t.strictSame([grown.status('later'), grown.status(7)], ['revoked', 'revoked']);

  const shrunk = await refresh([first]);
  t.strictSame(service.slicesSent, []);
  t.strictSame(
    [shrunk.status('later'), shrunk.status(7), shrunk.status('x', { kid: OTHER_KID })],
    ['clear', 'revoked', 'clear'],
  );

  rmSync(path.join(copy.folder, copy.manifest.service.signers[0].slices.name));
  t.equal((await refresh()).status(7), 'revoked', 'a lost file is downloaded again');
});

t.test('a 412 starts the download again, without repeating finished signers', async (t) => {
  const { service, refresh } = await setUp(t);
  const first = { kid: KID, entries: entriesOf(['a']) };
  service.before = ({ method, url }) => {
    if (method !== 'POST' || !url.includes('AAECAwQFBgc')) return;
    service.before = () => {};
    service.publish([first, { kid: OTHER_KID, entries: entriesOf(['new']) }]);
  };
  const { status } = await refresh([first, { kid: OTHER_KID, entries: entriesOf(['old']) }]);
  t.strictSame(
    [status('a'), status('new', { kid: OTHER_KID }), status('old', { kid: OTHER_KID })],
    ['revoked', 'revoked', 'clear'],
  );
  t.equal(service.slicesSent.length, 2);
});

t.test('UNKNOWN_KID, which the service cannot serve, is reported and holds nothing up', async (t) => {
  const { refresh, refused } = await setUp(t);
  const { status } = await refresh([
    { kid: 'UNKNOWN_KID', entries: entriesOf(['u']) },
    { kid: KID, entries: entriesOf(['a']) },
  ]);
  t.equal(status('a'), 'revoked');
  t.match(refused, [/UNKNOWN_KID/]);
});

t.test('if a service does serve UNKNOWN_KID, a hit is suspected for any signer', async (t) => {
  const { service, refresh, refused } = await setUp(t);
  const garbled = Buffer.from('UNKNOWN_KID', 'base64url').toString('base64');
  const index = [{ kid: 'UNKNOWN_KID', mode: 'POINT', hashTypes: ['SIGNATURE'], expires: '2099-01-01T00:00:00Z' }];
  service.publish([{ kid: garbled, entries: entriesOf(['u']) }]);
  const etag = (await fetch(`${service.url}/lists`)).headers.get('etag');
  service.before = ({ url }, reply) => url === '/lists' && reply.header('etag', `W/${etag}`).send(index);
  t.equal((await refresh()).status('u'), 'suspected');
  t.strictSame(refused, []);
});

t.test('no changed byte of the stored filters clears a listed hash', async (t) => {
  const copy = await setUp(t);
  await copy.refresh([{ kid: KID, entries: entriesOf(['a']) }]);
  t.strictSame(await clearedByDamage(copy.folder, copy.manifest, ['a']), []);
});

t.test('no failure un-revokes', async (t) => {
  const copy = await setUp(t);
  const { service, refresh } = copy;
  await refresh([{ kid: KID, entries: entriesOf(['a']) }]);
  const answer = (route, code, body, headers = { etag: '"x"' }) => ({
    before: ({ url }, reply) => url.endsWith(route) && reply.code(code).headers(headers).send(body),
  });
  const altered = (offset, value) => ({ filter: (hashes) => bloomFilter(hashes).fill(value, offset, offset + 1) });
  const ofTheService = [
    [answer('/lists', 500), /status 500/],
    [answer('/lists', 404), /status 404/],
    [answer('/lists', 200, '[{"kid":'), /list of signers is not JSON/],
    [answer('/lists', 200, [], {}), /no ETag/],
    [answer('/lists', 200, [{ kid: KID, mode: 'CUBE', hashTypes: ['UCI'], expires: '' }]), /malformed at \/0\/mode/],
    [answer('/partitions', 412), /replaced its data 5 times/],
    [answer('/slices', 503), /status 503/],
  ];
  const ofTheKid = [
    [answer('/partitions', 404), /kid ab\+\/AAECAwQ=: .* no filters/],
    [answer('/partitions', 200, []), /no filters/],
    [answer('/partitions', 200, [{ id: 'a', chunks: { b: {} } }]), /1 hex digits in this mode/],
    [answer('/slices', 404), /status 404/],
    [answer('/slices', 200, Buffer.from('<html>')), /cannot be unpacked/],
    [answer('/slices', 200, gzipSync(Buffer.alloc(65 * 2 ** 20))), /cannot be unpacked/],
    [{ alterTar: (tar) => tar.subarray(0, 520) }, /cannot be unpacked/],
    [{ alterTar: (tar) => tar.subarray(0, 100) }, /cannot be unpacked/],
    [{ alterTar: (tar) => tar.fill('x') }, /cannot be unpacked/],
    [{ alterTar: (tar) => tar.subarray(0, 1024) }, /missing from its archive/],
    [{ alterTar: (tar) => tar.fill(0, 532, 540) }, /does not match its hash/],
    [altered(1, 2), /unknown version 2/],
    [altered(2, 0), /Bloom filter is malformed/],
    [altered(3, 1), /unknown hash function/],
    [altered(19, 9), /Bloom filter is malformed/],
    [{ filter: () => Buffer.of(0, 1) }, /shorter than its header/],
  ];
  for (const [{ filter, before = () => {}, alterTar = (tar) => tar }, message] of [...ofTheService, ...ofTheKid]) {
    Object.assign(service, { before, alterTar });
    const refreshing = refresh([{ kid: KID, filter, entries: entriesOf(['b', 'c']) }]);
    if (ofTheService.some(([, cause]) => cause === message)) {
      await t.rejects(refreshing, { name: 'InputError', message }, message.source);
      continue;
    }
    await refreshing;
    t.match(copy.refused.splice(0), [message], message.source);
    t.match(copy.manifest.service.failed, [{ kid: KID }]);
  }
  t.equal((await open(t, copy.folder, copy.manifest)).status('a'), 'revoked');
});
