// The EU's distribution API, as its apps and our own client read it.
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { openVerifier } from 'dcc-validation/offline';
import { createVerifier } from 'dcc-validation/verify';
import t from 'tap';
import { Probes } from '#judging/filters/probes';
import { readFilter } from '#judging/filters/slices';
import { unpack } from '#trust-data/revocation/service/archive';
import { createIssuer, DAY, iso, NOW } from '../../support/certificates.js';
import { until } from '../../support/command.js';
import { prepareStack } from '../../support/stack.js';
import { startRevocationService } from '../../support/upstreams/revocation-service.js';
import { batch, certificateBy, hashOf, startPublisher, summary } from './support.js';

const [german, french, relayed, elsewhere, failed, dutch] = await Promise.all(
  ['DE', 'FR', 'DE', 'DE', 'IT', 'NL'].map((country) => createIssuer({ country })),
);
const revoked = {
  'by its kid': certificateBy(german),
  'for any signer': certificateBy(german),
  'by the upstream service': certificateBy(relayed),
  'for any signer, beside finer filters': certificateBy(relayed),
  'for a signer that the publisher does not know': certificateBy(elsewhere),
  'in COORDINATE mode': certificateBy(dutch),
};
const [byKid, forAny, upstreams, besideFiner, unknownSigner, finest] = Object.values(revoked);
const kept = { unlisted: certificateBy(german), 'by France': certificateBy(german), French: certificateBy(french) };
const batches = [
  batch('DE', german.kid, 'UCI', [byKid.ci]),
  batch('DE', german.kid, 'UCI', ['another day'], NOW + 50 * DAY),
  batch('DE', 'UNKNOWN_KID', 'UCI', [forAny.ci, besideFiner.ci, unknownSigner.ci, kept.French.ci]),
  batch('FR', german.kid, 'UCI', [kept['by France'].ci]),
  batch('FR', 'UNKNOWN_KID', 'UCI', [kept['by France'].ci]),
];
const pemOf = (...issuers) => issuers.map(({ certificate }) => `${certificate}`).join('');

const upstream = await startRevocationService(t);
upstream.publish([
  { kid: dutch.kid, mode: 'COORDINATE', hashTypes: ['UCI'], entries: [{ hash: hashOf(finest.ci) }] },
  { kid: relayed.kid, mode: 'VECTOR', hashTypes: ['UCI'], entries: [{ hash: hashOf(upstreams.ci) }] },
  { kid: failed.kid, hashTypes: ['UCI'], entries: [{ hash: hashOf('x') }], filter: () => Buffer.from('no filter') },
]);
const sources = (_, save) => ({
  trust: [save('signers.pem', pemOf(german, french, relayed, failed, dutch))],
  revocations: [save('batches.json', batches), { revocationService: upstream.url }],
  refreshSeconds: 600,
});
let stack = await startPublisher(t, batches, sources);
const routeOf = ({ kid }) =>
  `${stack.V}/revocation/lists/${Buffer.from(kid, 'base64').toString('base64url')}/partitions`;
const ask = async (url, headers, init) =>
  fetch(url, { headers: { 'if-match': await stack.tag(), ...headers }, ...init });
const filtersIn = async (answer) => [...(await unpack(Buffer.from(await (await answer).arrayBuffer())))];

t.test('nothing is published unless that is asked for', async (t) => {
  const silent = await prepareStack(t);
  await silent.start('service');
  for (const route of ['/trust-data', '/revocation/lists']) t.equal((await fetch(silent.V + route)).status, 404);
});

t.test('our own client, and a device, lose no revocation and invent none', async (t) => {
  const trust = [stack.save('all.pem', pemOf(german, french, relayed, elsewhere, failed, dutch))];
  const fed = await createVerifier({ trust, revocations: [{ revocationService: `${stack.V}/revocation` }] });
  t.teardown(() => fed.close());
  const device = await openVerifier({ service: stack.V });
  await device.sync();
  for (const [who, verifier] of Object.entries({ fed, device })) {
    const says = async ({ text }) => summary(await verifier.verify(text));
    for (const [name, one] of Object.entries(revoked)) {
      t.equal(
        await says(one),
        verifier === device && one === unknownSigner ? 'NOK KID' : 'NOK REVOKED',
        `${who}: ${name}`,
      );
    }
    for (const [name, one] of Object.entries(kept)) t.equal(await says(one), 'OK', `${who}: ${name}`);
    t.equal(await says(certificateBy(failed)), 'CHK INCOMPLETE', who);
  }
});

t.test("an app that knows only kids finds its own state's entries", async (t) => {
  const filters = await filtersIn(ask(`${routeOf(german)}/null/slices`, {}, { method: 'POST' }));
  const isListed = ({ ci }) =>
    filters.some(([, filter]) => readFilter('BLOOMFILTER', filter).mayHold(new Probes().of(hashOf(ci))));
  t.strictSame([byKid, forAny, kept['by France'], kept.unlisted].map(isListed), [true, true, false, false]);
});

t.test('each route, and its conditions', async (t) => {
  const P = routeOf(german);
  const lists = await (await fetch(`${stack.V}/revocation/lists`)).json();
  const listed = lists.find(({ kid }) => kid === german.kid);
  t.match(listed, { mode: 'POINT', hashTypes: ['UCI'] });
  t.match(
    lists.find(({ kid }) => kid === relayed.kid),
    { mode: 'VECTOR' },
  );
  const [partition] = await (await ask(P)).json();
  t.match(partition, { kid: german.kid, id: null, x: null, y: null, expired: String });
  t.strictSame(await (await ask(`${P}/null`)).json(), partition);
  t.match(await (await ask(`${routeOf(dutch)}/${hashOf(finest.ci).toString('hex', 0, 1)}`)).json(), {
    x: /^.$/,
    y: /^.$/,
  });

  const chunk = hashOf('another day').toString('hex')[0];
  const slices = partition.chunks[chunk];
  const { hash } = slices[iso(Math.ceil((NOW + 50 * DAY) / 60) * 60)];
  const all = [...new Set(Object.values(slices).map((slice) => slice.hash))].sort();
  const names = async (route, body) =>
    (await filtersIn(ask(`${P}/null${route}`, {}, body && { method: 'POST', body: JSON.stringify(body) })))
      .map(([name]) => name)
      .sort();
  t.strictSame(await names('/slices', [chunk]), all);
  t.strictSame(await names(`/chunks/${chunk}/slices`), all);
  t.strictSame(await names(`/chunks/${chunk}/slices`, [hash]), [hash]);
  t.strictSame(await names(`/chunks/${chunk}/slices/${hash}`), [hash]);

  const bare = (await stack.tag()).replaceAll('"', '');
  for (const [status, what, answer] of [
    [304, 'an unquoted tag', fetch(`${stack.V}/revocation/lists`, { headers: { 'if-none-match': bare } })],
    [200, 'an unquoted If-Match', ask(P, { 'if-match': bare })],
    [400, 'no If-Match', fetch(P)],
    [412, 'an old If-Match', ask(P, { 'if-match': '"old"' })],
    [400, 'an unknown type', ask(P, { 'x-slice-filter-type': 'CUCKOO' })],
    [200, 'hash lists', ask(P, { 'x-slice-filter-type': 'VARHASHLIST' })],
    [304, 'nothing newer', ask(P, { 'if-modified-since': listed.lastUpdated })],
    [200, 'something newer', ask(P, { 'if-modified-since': iso(NOW - DAY) })],
    [404, 'an unknown kid', ask(routeOf(elsewhere))],
    [404, "another mode's partition", ask(`${P}/a`)],
    [404, 'an unknown slice', ask(`${P}/null/chunks/${chunk}/slices/00`)],
    [400, 'a body that is no list', ask(`${P}/null/slices`, {}, { method: 'POST', body: '{}' })],
    [400, 'a path for a digest', fetch(`${stack.V}/revocation/slices/..%2Fpublication.json`)],
  ]) {
    t.equal((await answer).status, status, what);
  }
});

t.test('damaged and missing files are never served, and are made again', async (t) => {
  const archive = () => ask(`${routeOf(german)}/null/slices`, {}, { method: 'POST' });
  for (const spoil of [(file) => writeFileSync(file, 'damaged'), rmSync]) {
    // Each gets its own service, because a repair goes on writing other files after the archive is back.
    stack = await startPublisher(t, batches, sources);
    const dataDir = path.join(stack.files.service, '../data');
    const folder = path.join(
      dataDir,
      readdirSync(dataDir).find((name) => name.startsWith('published')),
      'files',
    );
    const whole = await filtersIn(archive());
    for (const name of readdirSync(folder)) spoil(path.join(folder, name));
    t.equal((await archive()).status, 503);
    await until('repair', async () => (await archive()).ok);
    t.strictSame(await filtersIn(archive()), whole);
  }
});
