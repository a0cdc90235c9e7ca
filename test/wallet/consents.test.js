// What the wallet asks, and whom it calls when.
import { checkIn } from 'dcc-validation/wallet';
import { build } from 'esbuild';
import t from 'tap';
import { DAY, date, issue, NOW, recovery, testResult, vaccination } from '../support/certificates.js';
import { agreeing, CERTIFICATE, issuer } from './holder.js';
import { CONDITIONS, ECDH, RSA, serve, startStandIns } from './stand-ins.js';

t.test('each consent comes before what it allows', async (t) => {
  const { qr, provider, service, received } = await startStandIns(t);
  const agreeToStart = (request) => {
    t.strictSame([...provider.calls, ...service.calls], []);
    const { serviceProvider, subject, consent, privacyUrl } = qr;
    const host = new URL(provider.url).host;
    t.strictSame(request, { provider: serviceProvider, host, subject, consent, privacyUrl, unlisted: false });
    return true;
  };
  const agreeToSend = (request) => {
    t.strictSame(service.calls, ['/', '/ecdh']);
    t.match(request, { provider: 'Sample Air', service: { url: service.url }, mode: 2, conditions: CONDITIONS });
    return request.certificates[0];
  };
  t.match(await checkIn(JSON.stringify(qr), agreeing({ agreeToStart, agreeToSend })), { result: 'OK' });
  t.match(received, [{ certificate: CERTIFICATE }]);
});

t.test('only `true` is a first consent', async (t) => {
  const { qr, provider, service } = await startStandIns(t);
  for (const answer of [false, undefined, 'no', Promise.resolve(false)]) {
    t.strictSame(await checkIn(qr, agreeing({ agreeToStart: () => answer })), { result: 'declined', cancelled: false });
  }
  t.strictSame([...provider.calls, ...service.calls], []);
});

t.test('refusing the second consent cancels, and stands if the provider is down', async (t) => {
  const { qr, provider, received } = await startStandIns(t);
  const refusing = agreeing({ agreeToSend: () => undefined });
  t.strictSame(await checkIn(qr, refusing), { result: 'declined', cancelled: true });
  t.strictSame(provider.calls, ['/identity', '/token', '/reject']);
  provider.routes['/reject'] = () => ({ status: 503 });
  t.strictSame(await checkIn(qr, refusing), { result: 'declined', cancelled: false });
  await t.rejects(checkIn(qr, agreeing({ agreeToSend: () => true })), TypeError);
  t.strictSame(received, []);
});

t.test('ECDH is preferred, @hpke/core opens it, and no key is used twice', async (t) => {
  const { qr, received, walletKeys } = await startStandIns(t);
  for (let round = 0; round < 20; round++) await checkIn(qr, agreeing());
  const expected = { encScheme: ECDH, sigAlg: 'SHA256withECDSA', certificate: CERTIFICATE };
  t.has(received, Array(20).fill(expected));
  t.equal(new Set([...walletKeys, ...received.map(({ encKey }) => encKey)]).size, 40);
});

t.test('RSA with GCM is the fallback, and CBC is never used', async (t) => {
  const { qr, received } = await startStandIns(t, { schemes: [RSA] });
  await checkIn(qr, agreeing());
  t.has(received, [{ encScheme: RSA, certificate: CERTIFICATE }]);

  const cbc = await startStandIns(t, { schemes: ['RSAOAEPWithSHA256AESCBC'] });
  await t.rejects(checkIn(cbc.qr, agreeing()), { code: 'BAD_ANSWER', message: /no encryption/ });
  t.strictSame(cbc.provider.calls, ['/identity'], 'which costs no attempt');
});

t.test('certificates that fit come first, and among them the newest', async (t) => {
  const lies = { access: { vc: { ...CONDITIONS, type: ['v', 'tp'] } } };
  const { qr, received } = await startStandIns(t, { lies });
  const [twin, recovered, antigen, pcr, booster] = [
    vaccination({}, { nam: { fnt: 'LINDQVIST<OEHMAN', gnt: 'SAGA' } }),
    recovery(),
    testResult({ tt: 'LP217198-3' }),
    testResult(),
    vaccination({ dn: 3, dt: date(NOW - 9 * DAY) }),
  ].map((payload) => issue(issuer, payload).text);
  const certificates = ['HC1:BROKEN', twin, 'a note', recovered, CERTIFICATE, antigen, booster, pcr, ` ${pcr}\r\n`];
  let offered;
  const agreeToSend = (request) => {
    offered = request.certificates;
    return offered[1];
  };
  await checkIn(qr, agreeing({ certificates, agreeToSend }));
  t.strictSame(
    offered.map(({ text, warnings }) => [text, ...warnings]),
    [
      [pcr],
      [booster],
      [CERTIFICATE],
      [antigen, 'WRONG_TYPE'],
      [recovered, 'WRONG_TYPE'],
      [twin, 'OTHER_PERSON'],
      ['HC1:BROKEN', 'UNREADABLE'],
    ],
  );
  const name = 'Maja Elin Lindqvist-Öhman';
  t.strictSame(offered[1].summary, { name, dateOfBirth: '1988-03-27', type: 'v', date: date(NOW - 9 * DAY) });
  t.strictSame(
    received.map(({ certificate }) => certificate),
    [booster],
  );
  await t.rejects(checkIn(qr, agreeing({ certificates: ['a note'] })), { code: 'NO_CERTIFICATE' });
});

t.test('a text of several lines is never sent whole', async (t) => {
  const { qr, received } = await startStandIns(t);
  await checkIn(qr, agreeing({ certificates: ['HC1:MINE\r\nHC1:THEIRS\na note'] }));
  t.strictSame(
    received.map(({ certificate }) => certificate),
    ['HC1:MINE'],
  );
  await t.rejects(checkIn(qr, agreeing({ certificates: 'HC1:MINE' })), { message: 'must be an array' });
});

t.test('the holder chooses among several services', async (t) => {
  const { qr, provider, service, received } = await startStandIns(t);
  const other = await serve(t);
  provider.document.service.unshift({ id: 'other', type: 'ValidationService', serviceEndpoint: other.url });
  await checkIn(qr, agreeing({ chooseService: (services) => services.find(({ url }) => url === service.url) }));
  t.strictSame(await checkIn(qr, agreeing({ chooseService: () => undefined })), {
    result: 'declined',
    cancelled: true,
  });
  t.equal(received.length, 1);
  t.strictSame(other.calls, []);
});

t.test('a deep link holds the QR content, in any spelling of base64', async (t) => {
  const { qr } = await startStandIns(t);
  const base64 = Buffer.from(JSON.stringify(qr)).toString('base64');
  t.match(base64, /\+.*\//);
  for (const value of [encodeURIComponent(base64), base64, Buffer.from(base64, 'base64').toString('base64url')]) {
    const agreeToStart = ({ consent }) => consent === qr.consent;
    t.match(await checkIn(`dcc://validate?initialize=${value}\n`, agreeing({ agreeToStart })), { result: 'OK' });
  }
});

t.test('a deep link that points to the QR content is followed only with consent', async (t) => {
  const { qr, provider } = await startStandIns(t);
  provider.routes['/start'] = ({ headers }) =>
    headers.authorization === 'Bearer a+b' ? { body: qr } : { status: 401 };
  const link = `dcc://validate?initialize=${encodeURIComponent(`${provider.url}/start?subject=1`)}&auth=a+b`;
  t.match(await checkIn(link, agreeing({ agreeToStart: () => false })), { result: 'declined' });
  t.match(await checkIn(link, agreeing({ agreeToOpenLink: () => false })), { result: 'declined' });
  t.strictSame(provider.calls, []);

  const asked = [];
  const agreeToStart = (request) => asked.push(request.provider) > 0;
  t.match(await checkIn(link, agreeing({ agreeToStart })), { result: 'OK' });
  t.strictSame(asked.splice(0), [new URL(provider.url).host, 'Sample Air']);
  t.match(await checkIn(link, agreeing({ agreeToStart, agreeToOpenLink: () => true })), { result: 'OK' });
  t.strictSame(asked, ['Sample Air']);
});

t.test('what is no check-in is refused before any question', async (t) => {
  const { qr } = await startStandIns(t);
  const texts = ['', 'null', '[]', CERTIFICATE, 'dcc://validate?initialize=%%%', 'dcc://validate?'];
  const changes = [{ protocol: 'OTHER' }, { protocolVersion: '10.0' }, { token: '' }, { consent: 7 }];
  for (const invitation of [...texts, undefined, ...changes.map((change) => ({ ...qr, ...change }))]) {
    await t.rejects(checkIn(invitation, agreeing({ agreeToStart: t.fail })), { code: 'NOT_A_CHECK_IN' });
  }
});

t.test('the library bundles for browsers', async (t) => {
  const options = { entryPoints: ['dcc-validation/wallet'], bundle: true, format: 'esm', write: false };
  const { outputFiles } = await build({ ...options, platform: 'browser', minify: true });
  t.notMatch(outputFiles[0].text, /["']node:|\bBuffer\.|\bprocess\./);
  t.notMatch(outputFiles[0].text, /TypeBox/, "without the servers' schema library");
});
