import { inspect } from 'node:util';
import { checkIn } from 'dcc-validation/wallet';
import { UnsecuredJWT } from 'jose';
import t from 'tap';
import { NOW } from '../support/certificates.js';
import { agreeing } from './holder.js';
import { CONDITIONS, keys, RSA, SUBJECT, serve, sign, startStandIns } from './stand-ins.js';

const FORGERIES = {
  "a stranger's key": (claims) => sign(claims, keys.stranger),
  "a stranger's key under the right kid": (claims, { kid }) => sign(claims, { ...keys.stranger, kid }),
  'a TLS key of the provider': (claims) => sign(claims, keys.providerTls),
  "the service's encryption key": (claims) => sign(claims, keys.rsa, { alg: 'RS256' }),
  'an HMAC keyed with the certificate': (claims, { kid, certificate }) =>
    sign(claims, { kid, key: certificate.raw }, { alg: 'HS256' }),
  'no signature': (claims) => new UnsecuredJWT({ iat: NOW, exp: NOW + 3600, ...claims }).encode(),
  'a web page in its place': () => '<html>',
};
const WRONG_CLAIMS = {
  'a past exp': { exp: NOW - 120 },
  'no exp': { exp: undefined },
  'another subject': { sub: 'booking-2' },
};

const liesOf = (table, member) => Object.entries(table).map(([name, lie]) => [name, { [member]: lie }]);

t.test('a bad access token ends the check-in before the second consent', async (t) => {
  const wrongClaims = { ...WRONG_CLAIMS, 'no conditions': { vc: null }, 'an unknown mode': { t: 3 } };
  for (const [name, lies] of [...liesOf(FORGERIES, 'signAccess'), ...liesOf(wrongClaims, 'access')]) {
    const { qr } = await startStandIns(t, { lies });
    const error = await checkIn(qr, agreeing({ agreeToSend: t.fail })).catch((error) => error);
    t.match(error, { code: 'BAD_TOKEN', message: /access token/ }, name);
    t.notMatch(inspect(error, { depth: 9 }), /LINDQVIST/);
  }
});

t.test('nothing is sent to an aud outside the chosen service', async (t) => {
  const { qr, provider, service, lies } = await startStandIns(t);
  const thief = await serve(t);
  const path = `/validate/${SUBJECT}`;
  for (const aud of [
    thief.url + path,
    provider.url + path,
    `${service.url}@${new URL(thief.url).host}${path}`,
    `${service.url}${path}/../../other`,
    `${service.url}/validate/booking-2`,
    [thief.url + path, service.url + path],
    undefined,
  ]) {
    lies.access = { aud };
    await t.rejects(checkIn(qr, agreeing()), { code: 'BAD_TOKEN', message: /"aud"/ });
  }
  t.strictSame(thief.calls, []);
  t.strictSame(new Set([...provider.calls, ...service.calls]), new Set(['/identity', '/token', '/', '/ecdh']));
});

t.test('no redirect is followed, and no key is fetched from outside the service', async (t) => {
  const { qr, service, received } = await startStandIns(t);
  const thief = await serve(t);
  service.document.verificationMethod.at(-1).verificationMethods = [`${thief.url}/ecdh#ValidationServiceEcdhKey-1`];
  await checkIn(qr, agreeing());
  t.has(received, [{ encScheme: RSA }]);

  service.routes[`/validate/${SUBJECT}`] = () => ({ status: 307, headers: { location: thief.url } });
  await t.rejects(checkIn(qr, agreeing()), { code: 'BAD_ANSWER', message: /redirect/ });
  t.strictSame(thief.calls, []);
});

t.test('a bad result token is no verdict', async (t) => {
  const wrongClaims = {
    ...WRONG_CLAIMS,
    'another issuer': { iss: 'another' },
    'another provider': { aud: 'another' },
    'an unknown verdict': { result: 'FINE' },
    'malformed reasons': { results: [{ identifier: 1 }] },
    'no confirmation': { confirmation: undefined },
  };
  for (const [name, lies] of [
    ...liesOf({ ...FORGERIES, "the provider's key": (claims) => sign(claims, keys.access) }, 'signResult'),
    ...liesOf(wrongClaims, 'result'),
    ...liesOf(
      { ...WRONG_CLAIMS, 'another issuer': { iss: 'another' }, 'a confirmation of another verdict': { result: 'NOK' } },
      'confirmation',
    ),
  ]) {
    const { qr } = await startStandIns(t, { lies });
    await t.rejects(checkIn(qr, agreeing()), { code: 'BAD_TOKEN', message: /result token|confirmation/ }, name);
  }
});

t.test('what other honest servers leave out or add is tolerated', async (t) => {
  const access = { vc: { ...CONDITIONS, roa: null, type: null, lang: undefined, extra: 1 } };
  const { qr, provider } = await startStandIns(t, { lies: { access } });
  provider.document.verificationMethod.push(null, { id: 'odd', publicKeyJwk: { x5c: 'text' } });
  provider.document.service.push(7);
  const agreeToSend = ({ conditions, certificates }) => {
    t.strictSame(conditions, { ...CONDITIONS, type: [], lang: '' });
    return certificates[0];
  };
  t.match(await checkIn(qr, agreeing({ agreeToSend })), { result: 'OK' });
});

t.test('each refusal and broken answer has its code', async (t) => {
  const { qr, provider, service, lies } = await startStandIns(t);
  lies.nonce = 'c2hvcnQ=';
  await t.rejects(checkIn(qr, agreeing()), { code: 'BAD_ANSWER', message: /x-nonce/ });
  for (const [answer, code, message = /./] of [
    [{ status: 400, body: { detail: 'No such service.' } }, 'REFUSED', /No such service/],
    [{ status: 401 }, 'EXPIRED'],
    [{ status: 410 }, 'CLOSED'],
    [{ status: 429 }, 'TOO_MANY_ATTEMPTS'],
    [{ status: 429, headers: { 'retry-after': '5' } }, 'UNAVAILABLE'],
    [{ status: 503, body: '<html>' }, 'UNAVAILABLE'],
    [{ body: 'x'.repeat(300_000) }, 'BAD_ANSWER', /256 KiB/],
  ]) {
    provider.routes['/token'] = () => answer;
    await t.rejects(checkIn(qr, agreeing()), { code, message });
  }
  service.document = [];
  await t.rejects(checkIn(qr, agreeing()), { code: 'BAD_ANSWER', message: /no identity document/ });
  provider.routes['/identity'] = () => new Promise(() => {});
  await t.rejects(checkIn(qr, agreeing({ timeoutSeconds: 0.2 })), { code: 'UNAVAILABLE', message: /within 0.2 s/ });
});
