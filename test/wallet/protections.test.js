// Allow lists, TLS pinning and HTTPS.
import { createHash } from 'node:crypto';
import { checkIn } from 'dcc-validation/wallet/node';
import t from 'tap';
import { runCheckIn } from '#wallet/check-in';
import { agreeing } from './holder.js';
import { createKey, keys, serve, startStandIns } from './stand-ins.js';

// The stranger's certificate is trusted too, as one from any public authority would be: only the pins tell them apart.
const ca = [keys.providerTls.pem, keys.serviceTls.pem, keys.stranger.pem];
const { fingerprint256: fingerprint } = keys.serviceTls.certificate;
const sha256 = (data, encoding) => createHash('sha256').update(data).digest(encoding);

t.test('over TLS, the listed certificates are accepted if they are also trusted', async (t) => {
  const { qr } = await startStandIns(t, { tls: {} });
  t.match(await checkIn(qr, agreeing({ ca })), { result: 'OK' });
  await t.rejects(checkIn(qr, agreeing()), { code: 'UNTRUSTED_SERVER', message: /not trusted/ });
});

t.test('a server with a certificate that is not listed gets no request', async (t) => {
  const mismatch = { code: 'UNTRUSTED_SERVER', message: /identity document lists/ };
  const first = await startStandIns(t, { tls: { service: keys.stranger } });
  await t.rejects(checkIn(first.qr, agreeing({ ca })), mismatch);
  t.strictSame(first.service.calls, []);

  const second = await startStandIns(t, { tls: { provider: keys.stranger } });
  await t.rejects(checkIn(second.qr, agreeing({ ca })), mismatch);
  t.strictSame(second.provider.calls, ['/identity'], 'not even over the connection that brought the document');

  const third = await startStandIns(t, { tls: {} });
  third.provider.document.verificationMethod.pop();
  await t.rejects(checkIn(third.qr, agreeing({ ca })), mismatch, 'listing none does not switch pinning off');
});

t.test('a pin does not excuse the wrong host name', async (t) => {
  const tls = await createKey('ec', ['other.invalid']);
  const { qr, provider, service } = await startStandIns(t, { tls: { service: tls } });
  provider.document.verificationMethod.at(-1).publicKeyJwk.x5c = [tls.certificate.raw.toString('base64')];
  await t.rejects(checkIn(qr, agreeing({ ca: [...ca, tls.pem] })), { code: 'UNTRUSTED_SERVER' });
  t.strictSame(service.calls, []);
});

t.test('a service is allowed by host and fingerprint together', async (t) => {
  const { qr, provider, service } = await startStandIns(t, { tls: {} });
  const allowing = (...allowedServices) => checkIn(qr, agreeing({ ca, allowedServices }));
  for (const entries of [
    [],
    [{ host: '127.0.0.1:1', fingerprint }],
    [{ host: '27.0.0.1', fingerprint }],
    [{ host: '127.0.0.1', fingerprint: '' }],
    [
      { host: '127.0.0.1', fingerprint: keys.stranger.certificate.fingerprint256 },
      { host: 'other.invalid', fingerprint },
    ],
  ]) {
    await t.rejects(allowing(...entries), { code: 'SERVICE_NOT_ALLOWED' });
  }
  t.strictSame([...new Set(provider.calls), ...service.calls], ['/identity']);

  const other = await serve(t, keys.serviceTls);
  provider.document.service.unshift({ id: 'other', type: 'ValidationService', serviceEndpoint: other.url });
  const { raw } = keys.serviceTls.certificate;
  for (const spelling of [fingerprint, sha256(raw, 'hex'), sha256(raw, 'base64')]) {
    t.match(await allowing({ host: new URL(service.url).host, fingerprint: spelling }), { result: 'OK' });
  }
  t.strictSame(other.calls, []);
});

t.test("a provider cannot pass off its own certificate by listing it beside an allowed service's", async (t) => {
  const { qr, provider, service } = await startStandIns(t, { tls: { service: keys.providerTls } });
  const [, own] = provider.document.verificationMethod;
  provider.document.verificationMethod.push({ ...own, id: '#ValidationServiceKey-2' });
  const allowedServices = [{ host: '127.0.0.1', fingerprint }];
  await t.rejects(checkIn(qr, agreeing({ ca, allowedServices })), { code: 'UNTRUSTED_SERVER' });
  t.strictSame(service.calls, []);
});

t.test('a provider that is not on the allow list is flagged, and a privacy link must be one', async (t) => {
  const { qr } = await startStandIns(t);
  const requestFor = (invitation, allowedProviders) =>
    new Promise((agreeToStart) => checkIn(invitation, agreeing({ allowedProviders, agreeToStart })));
  t.has(await requestFor(qr, [sha256(qr.serviceIdentity, 'hex').toUpperCase()]), { unlisted: false });
  t.has(await requestFor(qr, [sha256(qr.serviceIdentity, 'base64')]), { unlisted: false });
  t.has(await requestFor(qr, [sha256('another', 'hex')]), { unlisted: true });
  t.has(await requestFor(qr, []), { unlisted: true });
  t.notOk('privacyUrl' in (await requestFor({ ...qr, privacyUrl: 'javascript:alert(1)' })));
});

t.test('plain HTTP is for loopback only', async (t) => {
  const { qr, provider } = await startStandIns(t);
  // These addresses are nobody's, so the network is played from memory.
  const calls = [];
  const transport = async (url) => {
    calls.push(url.href);
    return Response.json(provider.document);
  };
  const refuses = (invitation) => t.rejects(runCheckIn(invitation, agreeing(), transport), { code: 'INSECURE_URL' });

  for (const origin of ['http://a.invalid', 'http://127.0.0.1.invalid', 'https://user:pw@a.invalid', 'file://', '']) {
    await refuses({ ...qr, serviceIdentity: `${origin}/identity` });
  }
  await refuses('dcc://validate?initialize=http%3A%2F%2Fa.invalid%2Fstart');
  t.strictSame(calls, []);

  await refuses({ ...qr, serviceIdentity: 'https://a.invalid/identity' });
  provider.document.service[0].serviceEndpoint = 'http://b.invalid';
  await refuses(qr);
  t.strictSame(calls, ['https://a.invalid/identity', qr.serviceIdentity], 'nor may a remote provider name loopback');
});
