// Which keys of an identity document the wallet verifies tokens with.
import 'reflect-metadata';
import { constants, generateKeyPairSync, webcrypto, X509Certificate } from 'node:crypto';
import { X509CertificateGenerator } from '@peculiar/x509';
import { checkIn } from 'dcc-validation/wallet';
import t from 'tap';
import { NOW } from '../support/certificates.js';
import { jwt } from '../support/stand-ins.js';
import { agreeing } from './holder.js';
import { keyEntry, keys, startStandIns } from './stand-ins.js';

const PADDINGS = {
  PS256: { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 32 },
  RS256: { padding: constants.RSA_PKCS1_PADDING },
};
const signingWith =
  (signer, alg, padding = PADDINGS[alg]) =>
  (claims) =>
    jwt(signer, { iat: NOW, exp: NOW + 3600, ...claims }, { alg }, padding);

/** A key that its certificate marks as RSA-PSS. */
async function createPssKey(options) {
  const { publicKey, privateKey } = generateKeyPairSync('rsa-pss', { modulusLength: 2048, ...options });
  const signingAlgorithm = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
  const { rawData } = await X509CertificateGenerator.create({
    subject: 'CN=Stand-in',
    issuer: 'CN=Authority',
    publicKey: publicKey.export({ type: 'spki', format: 'der' }),
    signingKey: (await webcrypto.subtle.generateKey(signingAlgorithm, false, ['sign'])).privateKey,
    signingAlgorithm,
  });
  return { key: privateKey, certificate: new X509Certificate(Buffer.from(rawData)), kid: 'pss' };
}

/** Lists these keys, ahead of the usual ones, as signing keys of both servers. */
async function startWithSigners(t, signers) {
  const standIns = await startStandIns(t);
  const entries = (name) => signers.map((signer, index) => keyEntry(`#${name}-${index + 2}`, signer));
  standIns.provider.document.verificationMethod.unshift(...entries('AccessTokenSignKey'));
  standIns.service.document.verificationMethod.unshift(...entries('ValidationServiceSignKey'));
  return standIns;
}

t.test("the access token's issuer may be any text", async (t) => {
  const { qr, lies } = await startStandIns(t);
  for (const iss of [qr.serviceIdentity, 'Some airline', undefined]) {
    Object.assign(lies, { access: { iss }, result: { aud: qr.serviceIdentity } });
    t.has(await checkIn(qr, agreeing()), { result: 'OK' });
  }
  Object.assign(lies, { access: { iss: 'Some airline' }, result: { aud: 'Some airline' } });
  await t.rejects(checkIn(qr, agreeing()), { code: 'BAD_TOKEN', message: /another provider/ });
});

t.test('RSA keys sign tokens, also when marked as RSA-PSS', async (t) => {
  const marked = await createPssKey();
  const restricted = await createPssKey({ hashAlgorithm: 'sha256', saltLength: 32 });
  const { qr, lies } = await startWithSigners(t, [keys.rsa, marked, restricted]);
  t.equal(marked.certificate.publicKey.asymmetricKeyType, 'rsa-pss');
  for (const [signer, alg] of [
    [keys.rsa, 'RS256'],
    [keys.rsa, 'PS256'],
    [marked, 'PS256'],
    [restricted, 'PS256'],
  ]) {
    lies.signAccess = lies.signResult = signingWith(signer, alg);
    t.has(await checkIn(qr, agreeing()), { result: 'OK' });
  }
  for (const forged of [
    signingWith({ ...keys.rsa, kid: 'pss' }, 'PS256'),
    signingWith(marked, 'RS256', PADDINGS.PS256),
  ]) {
    lies.signAccess = forged;
    await t.rejects(checkIn(qr, agreeing()), { code: 'BAD_TOKEN', message: /no signing key/ });
  }
});

t.test('every key with the kid is tried, whatever stands before the right one', async (t) => {
  const broken = { certificate: { raw: Buffer.from('3084ffffffff3080', 'hex') } };
  const others = [keys.stranger, keys.rsa, broken];
  const signers = [keys.access, keys.result].flatMap(({ kid }) => others.map((other) => ({ ...other, kid })));
  const { qr, lies } = await startWithSigners(t, signers);
  t.has(await checkIn(qr, agreeing()), { result: 'OK' });
  lies.access = { exp: NOW - 120 };
  await t.rejects(checkIn(qr, agreeing()), { code: 'BAD_TOKEN', message: /"exp"/ }, 'and the cause is still named');
});
