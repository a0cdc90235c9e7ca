// Writes CMS byte by byte, so that it owes nothing to the library that reads it.
import { createHash, sign } from 'node:crypto';

const hex = (text) => Buffer.from(text, 'hex');
const [INTEGER, OCTETS, OID, SEQUENCE, SET, CONSTRUCTED, FIRST] = [0x02, 0x04, 0x06, 0x30, 0x31, 0x20, 0xa0];

function definite(tag, ...parts) {
  const body = Buffer.concat(parts);
  const digits = body.length.toString(16);
  const length = hex(digits.length % 2 ? `0${digits}` : digits);
  return Buffer.concat([Buffer.from(body.length < 128 ? [tag] : [tag, 0x80 + length.length]), length, body]);
}
const indefinite = (tag, ...parts) => Buffer.concat([Buffer.from([tag, 0x80]), ...parts, hex('0000')]);

const oid = (encoded) => definite(OID, hex(encoded));
const PKCS = '2a864886f70d01';
const [DATA, SIGNED_DATA, CONTENT_TYPE, MESSAGE_DIGEST] = ['0701', '0702', '0903', '0904'].map((end) =>
  oid(PKCS + end),
);
const DIGESTS = { sha1: '2b0e03021a', sha256: '608648016503040201', sha512: '608648016503040203' };
const ECDSA = { sha1: '2a8648ce3d0401', sha256: '2a8648ce3d040302', sha512: '2a8648ce3d040304' };
const RSA = { sha1: `${PKCS}0105`, sha256: `${PKCS}010b`, sha512: `${PKCS}010d` };
const PIECE_BYTES = 1000;

function piecesOf(content) {
  const starts = Array.from({ length: Math.ceil(content.length / PIECE_BYTES) }, (_, index) => index * PIECE_BYTES);
  return starts.map((start) => definite(OCTETS, content.subarray(start, start + PIECE_BYTES)));
}

function identifierOf({ certificate, issuerName }) {
  const serial = certificate.serialNumber;
  return definite(SEQUENCE, issuerName, definite(INTEGER, hex(/^[0-7]/.test(serial) ? serial : `00${serial}`)));
}

/** Gives base64. By default it is BER with indefinite lengths and its content in pieces, as the gateway's is. */
export function signCms(signer, content, style = {}) {
  const { detached, der, digest = 'sha256', attributes = true, byKeyId, plainRsa, chain = [] } = style;
  const wrap = der ? definite : indefinite;
  const signed = [
    definite(SEQUENCE, CONTENT_TYPE, definite(SET, DATA)),
    definite(SEQUENCE, MESSAGE_DIGEST, definite(SET, definite(OCTETS, createHash(digest).update(content).digest()))),
  ];
  const rsa = plainRsa ? `${PKCS}0101` : RSA[digest];
  const version = definite(INTEGER, hex(byKeyId ? '03' : '01'));
  const digestAlgorithm = definite(SEQUENCE, oid(DIGESTS[digest]));
  const signerInfo = definite(
    SEQUENCE,
    version,
    byKeyId ? definite(0x80, signer.keyId) : identifierOf(signer),
    digestAlgorithm,
    ...(attributes ? [definite(FIRST, ...signed)] : []),
    definite(SEQUENCE, oid(signer.key.asymmetricKeyType === 'ec' ? ECDSA[digest] : rsa)),
    definite(OCTETS, sign(digest, attributes ? definite(SET, ...signed) : content, signer.key)),
  );
  const octets = der ? definite(OCTETS, content) : indefinite(OCTETS | CONSTRUCTED, ...piecesOf(content));
  const signedData = wrap(
    SEQUENCE,
    version,
    definite(SET, digestAlgorithm),
    wrap(SEQUENCE, DATA, ...(detached ? [] : [wrap(FIRST, octets)])),
    wrap(FIRST, ...[signer, ...chain].map(({ certificate }) => certificate.raw)),
    definite(SET, signerInfo),
  );
  return wrap(SEQUENCE, SIGNED_DATA, wrap(FIRST, signedData)).toString('base64');
}
