// Builds a certificate layer by layer, so that a test can break any one of them.
import { constants, sign } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import { Encoder } from 'cbor-x';
import { encodeBase45 } from '#certificates/hcert/base45';
import { DAY, NOW, vaccination } from './certificates.js';

const encoder = new Encoder({ useRecords: false, mapsAsObjects: false, tagUint8Array: false, variableMapSize: true });
export const toCbor = (value) => Buffer.from(encoder.encode(value));
export const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
export const wrap = (bytes) => `HC1:${encodeBase45(deflateSync(bytes))}`;

/** A map with numbers as keys, without those whose value is undefined. */
export const numbered = (object) =>
  new Map(Object.entries(object).flatMap(([key, value]) => (value === undefined ? [] : [[Number(key), value]])));

export const claimsOf = (payload = vaccination(), changes = {}) =>
  toCbor(numbered({ 1: 'DE', 6: NOW - DAY, 4: NOW + DAY, '-260': numbered({ 1: payload }), ...changes }));

/** Stands in a payload where `withRaw` is to put bytes that no encoder would write. */
export const RAW = '\0raw';
export const withRaw = (bytes, raw) => hex(bytes.toString('hex').replace(toCbor(RAW).toString('hex'), raw));

export const kidBytes = (issuer) => Buffer.from(issuer.kid, 'base64');

/** The four parts of a COSE_Sign1. */
export function signParts(issuer, { claims = claimsOf(), header, unprotected = {}, signWith } = {}) {
  const isEc = issuer.key.asymmetricKeyType === 'ec';
  const members = numbered(header ?? { 1: isEc ? -7 : -37, 4: kidBytes(issuer) });
  const signed = members.size > 0 ? toCbor(members) : Buffer.alloc(0);
  const options = isEc ? { dsaEncoding: 'ieee-p1363' } : { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 32 };
  const input = toCbor(['Signature1', signed, Buffer.alloc(0), claims]);
  return [signed, numbered(unprotected), claims, sign('sha256', input, { key: issuer.key, ...options, ...signWith })];
}

export const pack = (parts, tags = 'd2') => wrap(Buffer.concat([hex(tags), toCbor(parts)]));
export const build = (issuer, options) => pack(signParts(issuer, options));
