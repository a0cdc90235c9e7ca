// A certificate broken at each stage, and the forms that each stage must let through.
import { constants, generateKeyPairSync } from 'node:crypto';
import { deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import t from 'tap';
import { encodeBase45 } from '#certificates/hcert/base45';
import { judge } from '#judging/judge';
import { createIssuer, NOW, vaccination } from '../support/certificates.js';
import {
  build,
  claimsOf,
  hex,
  kidBytes,
  numbered,
  pack,
  RAW,
  signParts,
  toCbor,
  withRaw,
  wrap,
} from '../support/cose.js';
import { request, signerOf, snapshotOf, verdictOn } from '../support/judging.js';

const [ec, rsa, stranger] = await Promise.all([createIssuer(), createIssuer({ keyType: 'rsa' }), createIssuer()]);
const onCurve = (namedCurve, kid) => {
  const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve });
  return { kid, key: privateKey, publicKey: publicKey.export({ type: 'spki', format: 'der' }).toString('base64') };
};
const [p384, k256, namesake] = [
  onCurve('P-384', 'AAAAAAAAAAE='),
  onCurve('secp256k1', 'AAAAAAAAAAI='),
  onCurve('P-256', ec.kid),
];
const snapshot = snapshotOf({
  signers: [{ kid: ec.kid, publicKey: 'damaged' }, namesake, signerOf(ec), signerOf(rsa), p384, k256],
});

const parts = signParts(ec);
const [message, good] = [toCbor(parts), pack(parts)];
const encoded = (bytes) => `HC1:${encodeBase45(bytes)}`;
const withClaims = (claims) => build(ec, { claims });
const withMember = (raw) => withClaims(withRaw(claimsOf({ ...vaccination(), extra: RAW }), raw));
const withClaim = (key, value) => withClaims(claimsOf(vaccination(), { [key]: value }));
const padded = (length) => {
  const withPadding = (size) => toCbor(parts.with(1, numbered({ 99: Buffer.alloc(size) })));
  return wrap(withPadding(1000 + length - withPadding(1000).length));
};

const BROKEN = {
  PREFIX: {
    'no text': '',
    'no prefix': good.slice(4),
    'a later version': `HC2:${good.slice(4)}`,
    'lower case': `hc1:${good.slice(4)}`,
  },
  BASE45: {
    'a foreign character': 'HC1:AAa',
    'one beyond ASCII': 'HC1:AÄA',
    'a digit left over': 'HC1:AAAA',
    'a group over 65535': 'HC1:GGW',
    'a last group over 255': 'HC1:V5',
  },
  COMPRESSION: {
    nothing: 'HC1:',
    'no compression': encoded(message),
    gzip: encoded(gzipSync(message)),
    'raw deflate': encoded(deflateRawSync(message)),
    'cut short': encoded(deflateSync(message).subarray(0, -1)),
    'a byte over 64 KiB': padded(65_537),
  },
  COSE: {
    'no CBOR': wrap(hex('ff')),
    'three parts': pack(parts.slice(0, 3)),
    'detached content': pack(parts.with(2, null)),
    'a header that is no map': pack(parts.with(0, toCbor([1]))),
    'a header with a key twice': pack(parts.with(0, hex('a2 0126 0126'))),
    'the tag of COSE_Mac0': pack(parts, 'd1'),
    'bytes after the end': wrap(Buffer.concat([message, hex('00')])),
    'a length that is a lie': wrap(hex('9b 00000000ffffffff')),
  },
  KID: {
    unknown: build(stranger),
    absent: build(ec, { header: { 1: -7 } }),
    'as text': build(ec, { header: { 1: -7, 4: ec.kid } }),
    'trusted only in the unprotected header': build(stranger, { unprotected: { 4: kidBytes(ec) } }),
  },
  SIGNATURE: {
    'another key': build({ ...stranger, kid: ec.kid }),
    'other claims': pack(parts.with(2, claimsOf())),
    'unreadable claims, which are not looked at': pack(parts.with(2, hex('ff'))),
    empty: pack(parts.with(3, Buffer.alloc(0))),
    zeros: pack(parts.with(3, Buffer.alloc(64))),
    DER: build(ec, { signWith: { dsaEncoding: 'der' } }),
    'no algorithm': build(ec, { header: { 4: kidBytes(ec) } }),
    'PS256 named for an EC key': build(ec, { header: { 1: -37, 4: kidBytes(ec) }, unprotected: { 1: -7 } }),
    'ES256 named for an RSA key': build(rsa, { header: { 1: -7, 4: kidBytes(rsa) } }),
    'PKCS #1 padding': build(rsa, { signWith: { padding: constants.RSA_PKCS1_PADDING } }),
    'P-384': build(p384),
    secp256k1: build(k256),
  },
  CBOR: {
    unreadable: withClaims(hex('ff')),
    'no map': withClaims(toCbor([])),
    'no iat': withClaim(6, undefined),
    'no exp': withClaim(4, undefined),
    'exp as text': withClaim(4, String(NOW + 1000)),
    'exp at infinity': withClaim(4, Number.POSITIVE_INFINITY),
    'no claim -260': withClaim(-260, undefined),
    'another kind of payload': withClaim(-260, numbered({ 2: vaccination() })),
    '17 levels': withMember(`${'81'.repeat(14)}00`),
    'a key twice': withMember('a2 6161 01 6161 02'),
    'a cycle (tags 28 and 29)': withMember('d81c 81 d81d 00'),
    'an object to construct (tag 27)': withMember('d81b 82 66526567457870 6161'),
    'a packed table (tag 51)': withMember('d833 84 80 80 80 00'),
  },
  SCHEMA: { 'no object': withClaims(claimsOf('text')), 'no entry': withClaims(claimsOf(vaccination({}, { v: [] }))) },
};

for (const [stage, texts] of Object.entries(BROKEN)) {
  t.test(stage, async (t) => {
    for (const [why, text] of Object.entries(texts)) t.equal(verdictOn(text, snapshot), `NOK ${stage}:NOK`, why);
  });
}

t.test('what passes every stage', async (t) => {
  for (const [why, text] of Object.entries({
    'ES256, by the last of three signers with its kid': good,
    'ES256, by the one before': build(namesake),
    PS256: build(rsa),
    'white space around it': `\ufeff ${good}\r\n`,
    'no tag': pack(parts, ''),
    'tags 61 and 18': pack(parts, 'd83d d2'),
    'exactly 64 KiB': padded(65_536),
    'kid and alg unprotected': build(ec, { header: {}, unprotected: { 1: -7, 4: kidBytes(ec) } }),
    'a wrong kid behind the protected one': build(ec, { unprotected: { 4: kidBytes(stranger) } }),
    '16 levels': withMember(`${'81'.repeat(13)}00`),
    'indefinite lengths': withMember('bf 7f 6161 6162 ff 9f 01 ff ff'),
    'a fraction of a second in iat': withClaim(6, NOW + 0.9),
    'no iss': withClaim(1, undefined),
  })) {
    t.equal(verdictOn(text, snapshot), 'OK', why);
  }
});

t.test('an RSA signature keeps its leading zero, by which it is revoked', async (t) => {
  const { privateKey: key, publicKey } = generateKeyPairSync('rsa', { modulusLength: 1024 });
  const signer = { kid: ec.kid, key, publicKey: publicKey.export({ type: 'spki', format: 'der' }).toString('base64') };
  let signed = signParts(signer);
  while (signed[3][0] !== 0) signed = signParts(signer);
  const trusting = snapshotOf({ signers: [signer] });
  t.equal(verdictOn(pack(signed), trusting), 'OK');
  t.equal(verdictOn(pack(signed.with(3, signed[3].subarray(1))), trusting), 'NOK SIGNATURE:NOK');
});

t.test('a failed stage is the last result, and gives out no payload', async (t) => {
  const { results, payload } = judge(BROKEN.SIGNATURE['another key'], request(), snapshot);
  t.strictSame(
    results.map(({ identifier }) => identifier),
    ['PREFIX', 'BASE45', 'COMPRESSION', 'COSE', 'KID', 'SIGNATURE'],
  );
  t.equal(payload, undefined);
});
