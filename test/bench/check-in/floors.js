// The cryptography that a check-in cannot do without, done the plain way with node:crypto.
import {
  createECDH,
  createPublicKey,
  generateKeyPairSync,
  privateDecrypt,
  publicEncrypt,
  randomBytes,
  sign,
  verify,
} from 'node:crypto';
import { times } from './figures.js';

const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
const spki = publicKey.export({ type: 'spki', format: 'der' });
const message = randomBytes(400);
const signature = sign('sha256', message, privateKey);
const ecdh = createECDH('prime256v1');
ecdh.generateKeys();
const rsa = generateKeyPairSync('rsa', { modulusLength: 3072 });
const wrapped = publicEncrypt({ key: rsa.publicKey, oaepHash: 'sha256' }, randomBytes(32));

function signAndVerify(signatures, checks) {
  times(signatures, () => sign('sha256', message, privateKey));
  times(checks, () => verify('sha256', message, publicKey, signature));
}

/** Checks two tokens, the certificate and, with a key that it imports, the wallet. Signs a confirmation and a result. */
function service(open) {
  signAndVerify(2, 3);
  verify('sha256', message, createPublicKey({ key: spki, type: 'spki', format: 'der' }), signature);
  open();
}

const FLOORS = {
  ECDH: () => service(() => ecdh.computeSecret(spki.subarray(-65))),
  RSA: () => service(() => privateDecrypt({ key: rsa.privateKey, oaepHash: 'sha256' }, wrapped)),
  // Signs the QR, backend and access tokens; checks the QR token and the result.
  decorator: () => signAndVerify(3, 2),
};

/** One sample, in µs of CPU time. The clock would also count the time in which the servers had the cores. */
export function sampleFloor(name) {
  const before = process.cpuUsage();
  FLOORS[name]();
  const { user, system } = process.cpuUsage(before);
  return user + system;
}
