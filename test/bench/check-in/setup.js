// What the parts share: trust data of a real size, a light HTTP client, and whole check-ins.
import assert from 'node:assert/strict';
import { createECDH, randomBytes } from 'node:crypto';
import { request } from 'undici';
import { ECDH_GCM, RSA_GCM } from '#shared/protocol/schemes';
import { issue, rule, vaccination } from '../../support/certificates.js';
import { freePort } from '../../support/ports.js';
import { begin, encryptionKeysOf, submit, walletKey } from '../../support/protocol.js';
import { booking, startStack } from '../../support/stack.js';
import { times } from './figures.js';

export const SCHEMES = { ECDH: ECDH_GCM, RSA: RSA_GCM };
const OTHER_COUNTRIES = ['AT', 'BE', 'CZ', 'DK', 'ES', 'FI', 'FR', 'IT', 'PL', 'PT'];

/** As much of `fetch` as the test helpers use, at a third of its cost: the load shares its cores with the servers. */
export async function lightFetch(url, init) {
  const { statusCode: status, headers, body } = await request(url, init);
  return { status, headers: { get: (name) => headers[name] }, text: () => body.text(), json: () => body.json() };
}

function signers(count) {
  const prefix = Buffer.from(walletKey().pubKey, 'base64').subarray(0, -65);
  return times(count, () => ({
    kid: randomBytes(8).toString('base64'),
    publicKey: Buffer.concat([prefix, createECDH('prime256v1').generateKeys()]).toString('base64'),
  }));
}

/** Six of them apply to the trip. */
function rules(count) {
  const day = (from, days) => ({ plusTime: [{ var: from }, days, 'day'] });
  const Logic = { 'not-before': [day('external.validationClock', 0), day('payload.v.0.dt', 14)] };
  return times(count, (index) => {
    const Country = index < 6 ? 'NL' : OTHER_COUNTRIES[index % OTHER_COUNTRIES.length];
    return rule({ Identifier: `VR-${Country}-${index}`, Country, ...(index && { Logic }) });
  });
}

/** A service's configuration with `size` times 500 signers and 200 rules. */
export const trustData = ({ trust }, save, size = 1) => ({
  trust: [...trust, save('signers.json', signers(500 * size))],
  rules: [save('many-rules.json', rules(200 * size))],
});

/** Gives a function from a metric's name to its value. */
export async function metricsAt(port) {
  const text = await (await fetch(`http://127.0.0.1:${port}/metrics`)).text();
  return (name) => Number(new RegExp(`^${name} (.*)`, 'm').exec(text)[1]);
}

/** Both servers as the command runs them, logging and serving metrics. `cpu()` gives the µs that each has used. */
export async function startMeasured(t, { store = 'memory', size, decorator } = {}) {
  const ports = { service: await freePort(), decorator: await freePort() };
  const stack = await startStack(t, {
    processes: true,
    service: (usual, save) => ({ ...trustData(usual, save, size), store, metrics: { port: ports.service } }),
    decorator: { store, metrics: { port: ports.decorator }, ...decorator },
  });
  async function used(role) {
    stack[role].log = '';
    return (await metricsAt(ports[role]))('process_cpu_seconds_total') * 1e6;
  }
  const cpu = async () => ({ service: await used('service'), decorator: await used('decorator') });
  return { ...(await travellersOf(stack)), cpu, stack };
}

export async function travellersOf({ V, D, issuer, configs }) {
  const keys = await encryptionKeysOf(V);
  const travellers = times(500, () => ({ key: walletKey(), text: issue(issuer, vaccination()).text }));
  const post = {
    method: 'POST',
    headers: { authorization: `Bearer ${configs.decorator.apiKeys[0]}` },
    body: JSON.stringify(booking()),
  };
  const book = async () => (await lightFetch(`${D}/bookings`, post)).json();

  /** Booking, access token, validation and callback. With `documents`, also the three that a wallet reads. */
  async function checkIn(number, { scheme = ECDH_GCM, documents, booking } = {}) {
    const { key, text } = travellers[number % travellers.length];
    if (documents) await (await lightFetch(`${D}/identity`)).text();
    const attempt = await begin(booking ?? (await book()), {
      key,
      keys: documents ? undefined : keys,
      fetch: lightFetch,
    });
    assert.equal((await submit(attempt, text, { scheme })).result, 'OK');
  }
  return { book, checkIn };
}
