// The wallet's side of the protocol step by step, written apart from the wallet library so that each step can go wrong.
import assert from 'node:assert/strict';
import { createCipheriv, generateKeyPairSync, publicEncrypt, randomBytes, sign, X509Certificate } from 'node:crypto';
import { Aes256Gcm, CipherSuite, DhkemP256HkdfSha256, HkdfSha256 } from '@hpke/core';
import { keysNamed } from '#identity/document';
import { ECDH_GCM, RSA_GCM } from '#shared/protocol/schemes';

const hpke = new CipherSuite({ kem: new DhkemP256HkdfSha256(), kdf: new HkdfSha256(), aead: new Aes256Gcm() });

export const claimsOf = (token) => JSON.parse(Buffer.from(token.split('.')[1], 'base64url'));
export const publicKeyOf = ({ x5c }) => new X509Certificate(Buffer.from(x5c[0], 'base64')).publicKey;
export const getJson = async (url, send = fetch) => (await send(url)).json();

export function walletKey(type = 'ec', options = { namedCurve: 'P-256' }) {
  const pair = generateKeyPairSync(type, options);
  return { ...pair, pubKey: pair.publicKey.export({ type: 'spki', format: 'der' }).toString('base64') };
}

/** A request with a bearer token. An object goes as JSON. */
export const call = (url, token, { body, method = body ? 'POST' : 'GET', headers, fetch: send = fetch } = {}) =>
  send(url, {
    method,
    headers: { authorization: `Bearer ${token}`, ...headers },
    body: typeof body === 'object' ? JSON.stringify(body) : body,
  });

/** `"410 booking-gone"` for a problem, else the status alone. */
export async function outcome(pending) {
  const response = await pending;
  const text = await response.text();
  if (response.ok) return String(response.status);
  assert.match(response.headers.get('content-type'), /^application\/problem\+json/);
  return `${response.status} ${JSON.parse(text).code}`;
}

export const detailOf = async (pending) => (await (await pending).json()).detail;

export async function encryptionKeysOf(V, send = fetch) {
  const [rsa] = keysNamed(await getJson(V, send), 'ValidationServiceEncKey');
  const [ecdh] = keysNamed(await getJson(`${V}/identity/keyAgreement`, send), 'ValidationServiceEcdhKey');
  return { rsa, ecdh };
}

export function requestToken({ serviceIdentity, token }, { key = walletKey(), service = 1, D, fetch } = {}) {
  const body = {
    service: `${serviceIdentity}/service/ValidationService#ValidationService-${service}`,
    pubKey: key.pubKey,
  };
  return call(`${D ?? serviceIdentity.replace(/\/identity$/, '')}/token`, token, { body, fetch });
}

/** From a booking to an attempt that is ready for a certificate. */
export async function begin({ qr }, { key = walletKey(), ...options } = {}) {
  const response = await requestToken(qr, { key, ...options });
  const token = await response.text();
  assert.equal(response.status, 200, token);
  const claims = claimsOf(token);
  const keys = options.keys ?? (await encryptionKeysOf(claims.aud.replace(/\/validate\/.*/, ''), options.fetch));
  return {
    token,
    claims,
    key,
    keys,
    nonce: Buffer.from(response.headers.get('x-nonce'), 'base64'),
    fetch: options.fetch,
  };
}

async function sealWithHpke(jwk, text, { nonce, token }) {
  const point = publicKeyOf(jwk).export({ type: 'spki', format: 'der' }).subarray(-65);
  const recipientPublicKey = await hpke.kem.deserializePublicKey(new Uint8Array(point));
  const { enc, ct } = await hpke.seal({ recipientPublicKey, info: nonce }, Buffer.from(text), Buffer.from(token));
  return [Buffer.from(enc), Buffer.from(ct)];
}

function sealWithRsa(jwk, text, { nonce }, mode) {
  const key = randomBytes(32);
  const cipher = createCipheriv(`aes-256-${mode}`, key, nonce);
  const parts = [cipher.update(text), cipher.final(), ...(mode === 'gcm' ? [cipher.getAuthTag()] : [])];
  return [publicEncrypt({ key: publicKeyOf(jwk), oaepHash: 'sha256' }, key), Buffer.concat(parts)];
}

/** The body of `POST /validate`. `alter` changes the ciphertext before it is signed. */
export async function seal(
  attempt,
  text,
  { scheme = ECDH_GCM, alter = (bytes) => bytes, signPlaintext, sigAlg, signing } = {},
) {
  const jwk = scheme === ECDH_GCM ? attempt.keys.ecdh : attempt.keys.rsa;
  const [encKey, sealed] =
    scheme === ECDH_GCM
      ? await sealWithHpke(jwk, text, attempt)
      : sealWithRsa(jwk, text, attempt, scheme === RSA_GCM ? 'gcm' : 'cbc');
  const dcc = alter(sealed);
  const sig = sign('sha256', signPlaintext ? Buffer.from(text) : dcc, { key: attempt.key.privateKey, ...signing });
  return {
    kid: jwk.kid,
    dcc: dcc.toString('base64'),
    sig: sig.toString('base64'),
    sigAlg: sigAlg ?? 'SHA256withECDSA',
    encScheme: scheme,
    encKey: encKey.toString('base64'),
  };
}

/** `V` sends it to another instance than the token names. */
export const send = async ({ token, claims, fetch }, body, V) =>
  call(V ? claims.aud.replace(/.*(?=\/validate\/)/, V) : claims.aud, token, { body: await body, fetch });

/** The claims of the wallet's result token, and the token. */
export async function submit(attempt, text, options) {
  const response = await send(attempt, seal(attempt, text, options), options?.V);
  const resultToken = await response.text();
  assert.equal(response.status, 200, resultToken);
  return { ...claimsOf(resultToken), resultToken };
}

export const checkIn = async (booking, text, options) => submit(await begin(booking, options), text, options);
