// A provider and a validation service that share no protocol code with ours. They write what the EU's Java servers
// write and refuse what those refuse. A test can also make them lie.
import { createDecipheriv, createPublicKey, privateDecrypt, randomBytes, verify, webcrypto } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { text } from 'node:stream/consumers';
import { Aes256Gcm, CipherSuite, DhkemP256HkdfSha256, HkdfSha256 } from '@hpke/core';
import { SignJWT } from 'jose';
import { kidOf } from '#identity/kid';
import { generateKey, selfSign } from '#identity/self-signed';
import { DAY, iso, NOW } from '../support/certificates.js';
import { rsaKey } from '../support/made-once.js';

export const ECDH = 'ECDHHPKEWithSHA256AESGCM';
export const RSA = 'RSAOAEPWithSHA256AESGCM';
export const SUBJECT = 'booking-1';

export async function createKey(type = 'ec', hosts = ['127.0.0.1']) {
  const key = type === 'rsa' ? await rsaKey() : await generateKey(type);
  const [notBefore, notAfter] = [NOW - DAY, NOW + DAY].map((seconds) => new Date(seconds * 1000));
  const subject = `CN=Stand-in ${randomBytes(4).toString('hex')}`;
  const certificate = await selfSign(key, { subject, notBefore, notAfter, hosts });
  return { key, certificate, pem: certificate.toString(), kid: kidOf(certificate.raw) };
}

export const keys = {
  access: await createKey(),
  result: await createKey(),
  ecdh: await createKey(),
  rsa: await createKey('rsa'),
  providerTls: await createKey(),
  serviceTls: await createKey(),
  stranger: await createKey(),
};

export const sign = (claims, { key, kid }, header) =>
  new SignJWT({ iat: NOW, exp: NOW + 3600, ...claims })
    .setProtectedHeader({ typ: 'JWT', alg: 'ES256', kid, ...header })
    .sign(key);

export const CONDITIONS = {
  lang: 'en',
  fnt: 'LINDQVIST<OEHMAN',
  gnt: 'MAJA<ELIN',
  dob: '1988-03-27',
  coa: 'NL',
  cod: 'DE',
  roa: '',
  rod: '',
  type: ['v', 'r', 't'],
  category: ['Standard'],
  validationClock: iso(NOW),
  validFrom: iso(NOW),
  validTo: iso(NOW),
};

/** Serves `routes`, a table from path to handler, and notes each request's path in `calls`. */
export async function serve(t, tls) {
  const site = { calls: [], routes: {} };
  const answer = async (request, response) => {
    const path = new URL(request.url, site.url).pathname;
    site.calls.push(path);
    const route = site.routes[path] ?? (() => ({ status: 404 }));
    const call = { method: request.method, headers: request.headers, body: await text(request) };
    const { status = 200, headers, body } = await route(call);
    response.writeHead(status, headers).end(typeof body === 'object' ? JSON.stringify(body) : body);
  };
  const server = tls
    ? https.createServer({ cert: tls.pem, key: tls.key.export({ type: 'pkcs8', format: 'pem' }) }, answer)
    : http.createServer(answer);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  site.url = `${tls ? 'https' : 'http'}://127.0.0.1:${server.address().port}`;
  site.stop = () => server.close().closeAllConnections();
  t.teardown(site.stop);
  return site;
}

export const keyEntry = (id, { certificate, kid }) => ({
  id,
  type: 'JsonWebKey2020',
  publicKeyJwk: { x5c: [certificate.raw.toString('base64')], kid },
});

const isBase64 = (value) => Buffer.from(value, 'base64').toString('base64') === value;

/** Guards a route that takes a bearer token and, if it has `members`, a JSON body of exactly these strings. */
const strictly =
  ({ members, isToken, answersWith }, route) =>
  ({ method, headers, body }) => {
    const token = headers.authorization?.replace(/^Bearer /, '');
    if (method !== (members ? 'POST' : 'GET')) return { status: 405 };
    if (!token || !headers['x-version']) return { status: 400 };
    if (answersWith && ![answersWith, '*/*'].includes(headers.accept)) return { status: 406 };
    if (!isToken(token)) return { status: 401 };
    if (!members) return route();
    if (headers['content-type'] !== 'application/json') return { status: 415 };
    const sent = JSON.parse(body);
    const isExact =
      Object.keys(sent).length === members.length && members.every((name) => typeof sent[name] === 'string');
    return isExact ? route(sent, token) : { status: 400 };
  };

const OPENERS = {
  async [ECDH]({ encKey, dcc }, nonce, token) {
    const suite = new CipherSuite({ kem: new DhkemP256HkdfSha256(), kdf: new HkdfSha256(), aead: new Aes256Gcm() });
    const pkcs8 = keys.ecdh.key.export({ type: 'pkcs8', format: 'der' });
    const curve = { name: 'ECDH', namedCurve: 'P-256' };
    const recipientKey = await webcrypto.subtle.importKey('pkcs8', pkcs8, curve, true, ['deriveBits']);
    return Buffer.from(await suite.open({ recipientKey, enc: encKey, info: nonce }, dcc, Buffer.from(token)));
  },
  [RSA]({ encKey, dcc }, nonce) {
    const key = privateDecrypt({ key: keys.rsa.key, oaepHash: 'sha256' }, encKey);
    const decipher = createDecipheriv('aes-256-gcm', key, nonce).setAuthTag(dcc.subarray(-16));
    return Buffer.concat([decipher.update(dcc.subarray(0, -16)), decipher.final()]);
  },
};

/**
 * Both are honest until a test changes what is returned: the documents, the routes, or `lies`, whose `access`,
 * `result` and `confirmation` replace claims, and whose `signAccess` and `signResult` replace the signing.
 */
export async function startStandIns(t, { tls, schemes = [RSA, ECDH], lies = {} } = {}) {
  const provider = await serve(t, tls && (tls.provider ?? keys.providerTls));
  const service = await serve(t, tls && (tls.service ?? keys.serviceTls));
  const [D, V] = [provider.url, service.url];
  const iss = `${D}/identity`;
  const nonce = new Uint8Array(randomBytes(16));
  const [walletKeys, received] = [[], []];
  const unusedTokens = new Set();

  const endpoint = (type, serviceEndpoint) => ({ id: `${iss}#${type}-1`, type, serviceEndpoint, name: `The ${type}` });
  provider.document = {
    verificationMethod: [
      keyEntry(`${iss}#AccessTokenSignKey-1`, keys.access),
      keyEntry(`${iss}#AccessTokenServiceKey-1`, keys.providerTls),
      keyEntry(`${iss}#ValidationServiceKey-1`, keys.serviceTls),
    ],
    service: [
      endpoint('ValidationService', V),
      endpoint('AccessTokenService', `${D}/token`),
      endpoint('CancellationService', `${D}/reject`),
    ],
  };
  const qr = {
    protocol: 'DCCVALIDATION',
    protocolVersion: '1.0.0',
    serviceIdentity: iss,
    privacyUrl: `${D}/privacy`,
    token: await sign({ iss: 'Sample Air', sub: SUBJECT, iat: undefined }, keys.access),
    consent: 'Please confirm. ÿÿ>>>???',
    subject: 'Booking 1234',
    serviceProvider: 'Sample Air',
  };
  const isToken = (token) => token === qr.token;
  provider.routes = {
    '/identity': () => ({ body: provider.document }),
    '/reject': strictly({ isToken }, () => ({})),
    '/token': strictly({ isToken, members: ['service', 'pubKey'] }, async ({ service: serviceId, pubKey }) => {
      if (!provider.document.service.some((entry) => entry.id === serviceId)) return { status: 404 };
      if (!isBase64(pubKey)) return { status: 400 };
      walletKeys.push(pubKey);
      const claims = { jti: null, iss: 'Sample Air', sub: SUBJECT, aud: `${V}/validate/${SUBJECT}`, t: 2, v: '1.0' };
      const token = await (lies.signAccess ?? sign)({ ...claims, vc: CONDITIONS, ...lies.access }, keys.access);
      unusedTokens.add(token);
      return { headers: { 'X-Nonce': lies.nonce ?? Buffer.from(nonce).toString('base64') }, body: token };
    }),
  };

  const [rsaId, ecdhId] = [`${V}/identity#ValidationServiceEncKey-1`, `${V}/ecdh#ValidationServiceEcdhKey-1`];
  service.document = {
    verificationMethod: [
      keyEntry(`${V}/identity#ValidationServiceSignKey-1`, keys.result),
      keyEntry(rsaId, keys.rsa),
      ...schemes.map((scheme) => ({
        id: `${V}/identity#ValidationServiceEncScheme-${scheme}`,
        verificationMethods: [scheme === ECDH ? ecdhId : rsaId],
      })),
    ],
  };
  const submission = {
    members: ['kid', 'dcc', 'sig', 'sigAlg', 'encScheme', 'encKey'],
    isToken: (token) => unusedTokens.delete(token),
    answersWith: 'application/jwt',
  };
  service.routes = {
    '/': () => ({ body: service.document }),
    '/ecdh': () => ({ body: { verificationMethod: [keyEntry(ecdhId, keys.ecdh)] } }),
    [`/validate/${SUBJECT}`]: strictly(submission, async (sent, token) => {
      const encoded = [sent.dcc, sent.encKey, sent.sig];
      if (!encoded.every(isBase64)) return { status: 400 };
      const [dcc, encKey, sig] = encoded.map((value) => new Uint8Array(Buffer.from(value, 'base64')));
      const walletKey = createPublicKey({ key: Buffer.from(walletKeys.at(-1), 'base64'), format: 'der', type: 'spki' });
      const isSigned = sent.sigAlg === 'SHA256withECDSA' && verify('sha256', dcc, walletKey, sig);
      const { kid } = sent.encScheme === ECDH ? keys.ecdh : keys.rsa;
      if (!isSigned || !schemes.includes(sent.encScheme) || sent.kid !== kid) return { status: 422 };
      const opened = await OPENERS[sent.encScheme]({ encKey, dcc }, nonce, token);
      received.push({ ...sent, certificate: opened.toString() });

      const verdict = { iss: V, sub: SUBJECT, category: ['Standard'], result: 'OK' };
      const confirmation = await sign({ ...verdict, ...lies.confirmation }, keys.result, { typ: undefined });
      const claims = { ...verdict, results: [], confirmation, ...lies.result };
      return { body: await (lies.signResult ?? sign)(claims, keys.result) };
    }),
  };
  return { qr, provider, service, lies, walletKeys, received };
}
