import { generateKeyPairSync, sign } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { gzipSync } from 'node:zlib';
import t from 'tap';
import { openHttp } from '#trust-data/sources/http';
import { scratch } from '../../support/command.js';
import { startGateway } from '../../support/upstreams/gateway.js';
import { certify } from '../../support/upstreams/pki.js';
import { startProxy } from '../../support/upstreams/proxy.js';
import { cutOff, startUpstream } from '../../support/upstreams/server.js';
import { batch, cachedSource, failsWith, keyList, kidsOf, save } from './support.js';

const [anna, ben] = await Promise.all([certify('C=DE, CN=Anna'), certify('C=DE, CN=Ben')]);
const GZIP = { 'content-encoding': 'gzip' };

for (const [validator, condition, versions] of [
  ['etag', 'if-none-match', ['"one"', '"two"']],
  ['last-modified', 'if-modified-since', ['Sat, 01 Jan 2022 00:00:00 GMT', 'Sun, 02 Jan 2022 00:00:00 GMT']],
]) {
  t.test(`requests are conditional on ${validator}`, async (t) => {
    let [version, body, sent] = [versions[0], keyList(anna), 0];
    const upstream = await startUpstream(t, ({ headers }) => {
      if (headers[condition] === version) return { status: 304 };
      sent++;
      return { headers: { [validator]: version }, body };
    });
    const source = cachedSource('trust', upstream.url);
    await source.refresh();
    t.same(kidsOf((await source.refresh()).signers), [anna.kid]);
    t.equal(sent, 1);
    [version, body] = [versions[1], keyList(ben)];
    t.same(kidsOf((await source.refresh()).signers), [ben.kid]);
  });
}

t.test('a bad answer fails the refresh with its cause', async (t) => {
  const upstream = await startUpstream(t, () => ({ body: anna.pem.cert + ben.pem.cert }));
  const source = cachedSource('trust', upstream.url);
  await source.refresh();
  for (const [intercept, cause] of [
    [cutOff, /closed before the answer was complete/],
    [() => ({ status: 503 }), /status 503/],
    [() => ({ status: 206, body: anna.pem.cert }), /status 206/],
    [() => ({ body: '<html>Please log in</html>' }), /not a trust list/],
    [() => ({ body: JSON.stringify(keyList(anna)).slice(0, -9) }), /cut short/],
    [() => ({ body: [] }), /turned up empty, so the last copy \(2 signers\) stays in use/],
    [() => ({ body: '' }), /empty/],
    [() => ({ headers: { 'content-length': 2 ** 30 }, body: '[' }), /larger than/],
    [() => ({ headers: GZIP, body: gzipSync(Buffer.alloc(33 * 2 ** 20)) }), /larger than/],
    [() => ({ headers: GZIP, body: gzipSync(anna.pem.cert).subarray(0, -9) }), /cut short/],
    [() => ({ status: 302, headers: { location: '/' } }), /redirects too often/],
  ]) {
    upstream.intercept = intercept;
    await failsWith(t, source, cause);
  }
  upstream.intercept = () => ({ body: [] });
  await failsWith(t, cachedSource('trust', upstream.url), /holds no usable signer/);
  upstream.stop();
  await failsWith(t, source, /ECONNREFUSED/);
});

t.test('a silent upstream is given up', async (t) => {
  const upstream = await startUpstream(t, () => ({}));
  const { request, close } = openHttp({ timeoutMs: 100 });
  t.teardown(close);
  upstream.intercept = () => null;
  await t.rejects(request(upstream.url), /no answer in time/);
  upstream.intercept = (_request, response) => {
    response.writeHead(200).write('[');
    return null;
  };
  await t.rejects(request(upstream.url), /stalled|no answer in time/);
});

t.test('credentials reach their own server, and neither another, a message nor dataDir', async (t) => {
  const seen = [];
  const mirror = await startUpstream(t, ({ headers }) => {
    seen.push(headers.authorization);
    return { headers: GZIP, body: gzipSync(anna.pem.cert) };
  });
  const upstream = await startUpstream(t, ({ headers, url }) => {
    seen.push(`${atob(headers.authorization.slice('Basic '.length))} ${url}`);
    return { status: 302, headers: { location: mirror.url } };
  });
  const source = cachedSource('trust', `${upstream.url.replace('//', '//me:se%40cret@')}/list?key=secret`);
  t.same(kidsOf((await source.refresh()).signers), [anna.kid]);
  t.strictSame(seen, ['me:se@cret /list?key=secret', undefined]);

  upstream.intercept = () => ({ status: 401 });
  await failsWith(t, source, /^http:\/\/127\.0\.0\.1:\d+\/list: answered with status 401$/);
  const stored = readdirSync(source.cache.pathOf(1)).map((name) => readFileSync(source.cache.pathOf(1, name), 'utf8'));
  t.notMatch(stored.join(), /cret/);
});

t.test('HTTPS needs a known authority, and is not left', async (t) => {
  const authority = await certify('CN=Authority');
  const { pem } = await certify('CN=Server', { issuer: authority, address: '127.0.0.1' });
  const { url } = await startUpstream(t, () => ({ body: anna.pem.cert }));
  const secure = await startUpstream(t, () => ({ body: anna.pem.cert }), pem);
  await failsWith(t, cachedSource('trust', secure.url), /unable to verify/);
  const source = cachedSource('trust', { url: secure.url, ca: save(scratch(), 'ca.pem', authority.pem.cert) });
  t.same(kidsOf((await source.refresh()).signers), [anna.kid]);
  secure.intercept = () => ({ status: 301, headers: { location: url } });
  await failsWith(t, source, /redirects away from HTTPS/);
});

t.test('with a pinned key, only a list that it signed is taken', async (t) => {
  const [pinned, other] = [1, 2].map(() => generateKeyPairSync('ec', { namedCurve: 'P-256' }));
  const listOf = ({ kid, certificate }) =>
    JSON.stringify({
      certificates: [{ kid, country: 'DE', certificateType: 'DSC', rawData: certificate.raw.toString('base64') }],
    });
  const signed = (list, { privateKey: key }) =>
    `${sign('sha256', Buffer.from(list), { key, dsaEncoding: 'ieee-p1363' }).toString('base64')}\n${list}`;
  const upstream = await startUpstream(t, () => ({ body: signed(listOf(anna), pinned) }));
  const pinnedKey = save(scratch(), 'key.pem', pinned.publicKey.export({ type: 'spki', format: 'pem' }));
  const source = cachedSource('trust', { url: upstream.url, pinnedKey });
  t.same(kidsOf((await source.refresh()).signers), [anna.kid]);
  for (const body of [signed(listOf(ben), other), listOf(ben), ben.pem.cert]) {
    upstream.intercept = () => ({ body });
    await failsWith(t, source, /sign/);
  }
});

t.test('revocations are streamed to disk, and only a whole file counts', async (t) => {
  const line = (name) => `${JSON.stringify(batch([name]))}\n`;
  const upstream = await startUpstream(t, () => ({ body: line('a') + line('b') }));
  const source = cachedSource('revocations', `${upstream.url}/batches`);
  await source.refresh();
  await source.refresh();
  t.same(await source.cache.names(), ['1'], 'the same file makes no new copy');
  t.notMatch(readdirSync(source.cache.pathOf(1, 'index')).join(), /download/);

  function unframed(request) {
    request.socket.end(`HTTP/1.1 200 OK\r\nconnection: close\r\n\r\n${line('a')}`);
    return null;
  }
  for (const [intercept, cause] of [
    [cutOff, /closed before/],
    [unframed, /does not say where it ends/],
    [() => ({ body: '' }), /empty/],
    [() => ({ body: `${line('a')}{"country"` }), /^http:.*\/batches, /],
  ]) {
    upstream.intercept = intercept;
    await failsWith(t, source, cause);
  }
  t.same(await source.revokedOf(['a', 'b', 'c']), ['a', 'b']);
  upstream.intercept = () => ({ body: line('c') });
  await source.refresh();
  t.same(await source.revokedOf(['a', 'b', 'c']), ['c']);
});

t.test('the proxy variables are obeyed, also with mutual TLS', async (t) => {
  const plain = await startUpstream(t, () => ({ body: anna.pem.cert }));
  const gateway = await startGateway(t);
  await gateway.onboard('DE');
  const signer = await gateway.addSigner('DE');
  const proxy = await startProxy(t, [plain, gateway]);
  Object.assign(process.env, { HTTP_PROXY: proxy.url, HTTPS_PROXY: proxy.url });
  t.teardown(() => {
    for (const name of ['HTTP_PROXY', 'HTTPS_PROXY', 'NO_PROXY']) delete process.env[name];
  });

  t.same(kidsOf((await cachedSource('trust', `${plain.url}/list`).refresh()).signers), [anna.kid]);
  t.same(kidsOf((await cachedSource('trust', gateway.source).refresh()).signers), [signer.kid]);
  t.same([...new Set(proxy.seen.splice(0))], [`GET ${plain.url}/list`, `CONNECT ${new URL(gateway.url).host}`]);
  process.env.NO_PROXY = '127.0.0.1';
  await cachedSource('trust', plain.url).refresh();
  t.same(proxy.seen, []);
});

t.test('a proxy that never answers is given up on', async (t) => {
  const proxy = createServer((socket) => socket.on('error', () => {}).resume()).listen(0, '127.0.0.1');
  await once(proxy, 'listening');
  const address = `127.0.0.1:${proxy.address().port}`;
  process.env.HTTPS_PROXY = `http://${address}`;
  const { request, close } = openHttp({ timeoutMs: 200 });
  t.teardown(async () => {
    delete process.env.HTTPS_PROXY;
    await close();
    proxy.close();
  });
  await t.rejects(request(`https://${address}/list`), { name: 'InputError' });
});
