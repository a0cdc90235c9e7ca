import { constants, generateKeyPairSync, sign } from 'node:crypto';
import t from 'tap';
import { decodeJwt, verifySignature } from '#identity/jwt';
import { importWalletKey, isSignedByWallet, readWalletKey } from '#shared/protocol/wallet-key';
import { jwt } from '../support/stand-ins.js';

const PSS = { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 32 };
const pssPair = (hashAlgorithm) => generateKeyPairSync('rsa-pss', { modulusLength: 2048, hashAlgorithm });

t.test('keys that are marked as RSA-PSS', async (t) => {
  const [usual, restricted] = [pssPair(), pssPair('sha512')];
  const token = (alg) => decodeJwt(jwt({ key: usual.privateKey, kid: 'k' }, {}, { alg }, PSS));
  t.doesNotThrow(() => verifySignature(token('PS256'), [restricted.publicKey, usual.publicKey]));
  t.throws(() => verifySignature(token('PS256'), [restricted.publicKey]), { status: 401 });
  t.throws(() => verifySignature(token('RS256'), [usual.publicKey]), { status: 401 });

  const data = Buffer.from('ciphertext');
  const signature = sign('sha256', data, { key: usual.privateKey, ...PSS });
  const holdsFor = ({ publicKey }) => {
    const { pubKey } = readWalletKey(publicKey.export({ type: 'spki', format: 'pem' }));
    return isSignedByWallet(importWalletKey(pubKey), 'SHA256withRSA/PSS', data, signature);
  };
  t.strictSame([usual, restricted].map(holdsFor), [true, false], "as a wallet's key");
});
