// The browser's side of #crypto against Node's, on sound signatures and damaged ones.
import { constants, generateKeyPairSync, sign } from 'node:crypto';
import t from 'tap';
import * as browser from '#judging/crypto/browser';
import * as node from '#judging/crypto/node';

const message = Buffer.from('what the issuer signed');
const PSS = { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 32 };
const ECDSA = { dsaEncoding: 'ieee-p1363' };

/** What each side answers, Node's first. To throw is to refuse. */
const answers = ({ publicKey }, signature, signed = message) =>
  [node, browser].map(({ importPublicKey }) => {
    try {
      const key = importPublicKey(publicKey.export({ type: 'spki', format: 'der' }).toString('base64'));
      return signature.length === key.signatureLength && key.verifies(signed, signature);
    } catch {
      return false;
    }
  });
const signedBy = ({ privateKey: key }, options, hash = 'sha256') => sign(hash, message, { key, ...options });
const rsa = (modulusLength, type = 'rsa', options = {}) => generateKeyPairSync(type, { modulusLength, ...options });
const tiedTo = (hashAlgorithm) =>
  rsa(1024, 'rsa-pss', { hashAlgorithm, mgf1HashAlgorithm: hashAlgorithm, saltLength: 32 });

for (const [name, pair, options] of [
  ['P-256', generateKeyPairSync('ec', { namedCurve: 'P-256' }), ECDSA],
  ['RSA', rsa(2048), PSS],
  ['RSA, one bit over whole bytes', rsa(1025), PSS],
  ['RSA-PSS', rsa(1024, 'rsa-pss'), PSS],
  ['RSA-PSS, tied to SHA-256', tiedTo('sha256'), PSS],
]) {
  t.test(name, async (t) => {
    for (let round = 0; round < 8; round++) {
      const signature = signedBy(pair, options);
      t.strictSame(answers(pair, signature), [true, true]);
      t.strictSame(answers(pair, signature, Buffer.from('something else')), [false, false]);
      signature[Math.floor((round * (signature.length - 1)) / 7)] ^= 1;
      t.strictSame(answers(pair, signature), [false, false]);
    }
  });
}

t.test('what neither takes', async (t) => {
  const [plain, tied] = [rsa(1024), tiedTo('sha384')];
  const koblitz = generateKeyPairSync('ec', { namedCurve: 'secp256k1' });
  for (const [name, pair, signature] of [
    ['PKCS #1 v1.5', plain, signedBy(plain, {})],
    ['another length of salt', plain, signedBy(plain, { ...PSS, saltLength: 20 })],
    ['a number above the modulus', plain, Buffer.alloc(128, 0xff)],
    ['a key for another hash', tied, signedBy(tied, PSS, 'sha384')],
    ['another curve', koblitz, signedBy(koblitz, ECDSA)],
  ]) {
    t.strictSame(answers(pair, signature), [false, false], name);
  }
});
