// Other parties, on real HTTP.
import assert from 'node:assert/strict';
import { randomBytes, randomUUID, sign } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { keyEntry, toJwk } from '#identity/entries';
import { createIssuer, DAY, iso, NOW } from './certificates.js';
import { call, claimsOf, encryptionKeysOf, walletKey } from './protocol.js';

/** `answer({method, url, headers, body})` gives `[status, body, headers]`. Every request is kept in `requests`. */
export async function standIn(t, answer) {
  const requests = [];
  const server = createServer(async (incoming, response) => {
    const request = {
      method: incoming.method,
      url: incoming.url,
      headers: incoming.headers,
      body: await text(incoming),
    };
    requests.push(request);
    const [status, body, headers] = await answer(request);
    response.writeHead(status, headers).end(typeof body === 'object' ? JSON.stringify(body) : body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}

/** Signs as other implementations do: plain base64url, and any header. */
export function jwt({ key, kid }, claims, header, options = { dsaEncoding: 'ieee-p1363' }) {
  const segments = [{ typ: 'JWT', alg: 'ES256', kid, ...header }, claims];
  const signed = segments.map((part) => Buffer.from(JSON.stringify(part)).toString('base64url')).join('.');
  return `${signed}.${sign('sha256', Buffer.from(signed), { key, ...options }).toString('base64url')}`;
}

export const documentOf = (id, name, signers) => ({
  id,
  verificationMethod: signers.map(({ certificate, kid }, index) =>
    keyEntry(id, `${name}-${index + 1}`, { ...toJwk(certificate, 'sig'), kid }),
  ),
});

const at = iso(NOW + DAY);
export const CONDITIONS = {
  fnt: 'LINDQVIST<OEHMAN',
  gnt: 'MAJA<ELIN',
  dob: '1988-03-27',
  coa: 'NL',
  validationClock: at,
  validFrom: at,
  validTo: at,
};

/** Another company's decorator. Change `signers` and `answerCallback` to make it behave otherwise. */
export async function otherProvider(t, now = () => Math.floor(Date.now() / 1000)) {
  const provider = { signers: [await createIssuer()], answerCallback: () => [200] };
  const { url, requests } = await standIn(t, (request) =>
    request.method === 'PUT'
      ? provider.answerCallback(request)
      : [200, documentOf(identity, 'AccessTokenSignKey', provider.signers)],
  );
  const identity = `${url}/identity`;
  const token = (claims, header, options) =>
    jwt(provider.signers.at(-1), { iss: identity, iat: now(), exp: now() + 600, ...claims }, header, options);

  const backend = (method, target, { claims, ...init } = {}) =>
    call(target, token({ sub: decodeURIComponent(target.split('/').at(-1)), aud: target, ...claims }), {
      method,
      ...init,
    });

  const session = (changes) => ({ pubKey: walletKey().pubKey, nonce: randomBytes(16).toString('base64'), ...changes });

  /** Opens a session at `V`, and gives an attempt as `begin` does. */
  async function attempt(V, { sub = randomUUID(), ...changes } = {}, backendClaims = {}) {
    const [key, nonce, path] = [walletKey(), randomBytes(16), encodeURIComponent(sub)];
    const body = { pubKey: key.pubKey, nonce: nonce.toString('base64'), callback: `${url}/callback/${path}` };
    const answer = await (await backend('PUT', `${V}/initialize/${path}`, { body, claims: backendClaims })).json();
    // The EU's decorator, known by its tokens without `aud`, refuses an answer with other members.
    if ('aud' in backendClaims) assert.deepEqual(Object.keys(answer).sort(), ['aud', 'exp', 'subject']);
    const { aud } = answer;
    const claims = { jti: randomUUID(), sub, aud, t: 2, v: '1.0', vc: CONDITIONS, ...changes };
    return { token: token(claims), claims, key, nonce, keys: await encryptionKeysOf(V) };
  }

  const callbacksFor = (sub) => requests.filter((request) => request.url === `/callback/${sub}`);
  return Object.assign(provider, { url, identity, requests, token, backend, session, attempt, callbacksFor });
}

/**
 * The EU's validation service, as far as a decorator sees it. Like the original it refuses unknown JSON members and an
 * `iat` ahead of its clock, which is two seconds slow, and it cannot end a session. `status` is its answer to `GET /status`.
 */
export async function euService(t) {
  const service = { signer: await createIssuer(), status: [204] };
  const server = await standIn(t, ({ method, url, headers, body }) => {
    if (url === '/identity') return [200, documentOf(server.url, 'ValidationServiceSignKey', [service.signer])];
    const [now, { iat, sub }] = [Math.floor(Date.now() / 1000) - 2, claimsOf(headers.authorization)];
    if (iat > now) return [401];
    if (method !== 'PUT') return method === 'GET' ? service.status : [405];
    const { pubKey, keyType, nonce, callback, ...unknown } = JSON.parse(body);
    if (!pubKey || !keyType || !headers['x-version'] || Object.keys(unknown).length) return [400];
    return [201, { subject: sub, exp: now + 3600, aud: `${server.url}/validate/${sub}` }];
  });
  return Object.assign(service, server);
}

/** What a booking system built for the EU's decorator answers. */
export const tokenContent = (passenger, flightInfo) => ({
  passengers: [{ id: 'p1', forename: 'Maja Elin', lastname: 'Lindqvist-Öhman', birthDate: '1988-03-27', ...passenger }],
  flightInfo: {
    coa: 'NL',
    cod: 'DE',
    roa: '',
    rod: '',
    departureTime: at,
    arrivalTime: at,
    type: 2,
    categories: ['Standard'],
    lang: 'en-en',
    conditionTypes: ['v', 'r', 't'],
    ...flightInfo,
  },
});

/** Serves `contents` by subject, and keeps in `taken` what it was sent while not `down`. */
export async function bookingSystem(t) {
  const system = { contents: new Map(), taken: [], down: false };
  const { url, requests } = await standIn(t, ({ method, url, body }) => {
    const subject = decodeURIComponent(url.split('/').at(-1));
    if (system.down) return [503];
    if (method === 'GET') return system.contents.has(subject) ? [200, system.contents.get(subject)] : [404];
    system.taken.push({ subject, ...JSON.parse(body) });
    return [200];
  });
  const config = { tokenContent: `${url}/content/{subject}`, result: `${url}/result/{subject}` };
  const takenFor = (subject) => system.taken.filter((delivery) => delivery.subject === subject);
  return Object.assign(system, { url, requests, config, takenFor });
}

/** Real time, which a test can push forward. */
export function movableClock() {
  let offset = 0;
  const clock = () => Date.now() + offset;
  const advance = (seconds) => {
    offset += seconds * 1000;
  };
  return Object.assign(clock, { advance, seconds: () => Math.floor(clock() / 1000) });
}
