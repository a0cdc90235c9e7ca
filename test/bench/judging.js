// CPU time of judging one certificate, beside a bare signature check, with little trust data and with much.
import { generateKeyPairSync, randomBytes, sign, verify } from 'node:crypto';
import { judge } from '#validation-service/judge';
import { createIssuer, issue, rule, vaccination } from '../support/certificates.js';
import { request, signerOf, snapshotOf } from '../support/judging.js';

const [CERTIFICATES, WARM_UP_ROUNDS, ROUNDS] = [500, 10, 21];
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

const issuer = await createIssuer();
const texts = times(CERTIFICATES, () => issue(issuer, vaccination()).text);
const signature = sign('sha256', texts[0], issuer.key);
const { publicKey } = issuer.certificate;

const stranger = () => ({
  kid: randomBytes(8).toString('base64'),
  publicKey: generateKeyPairSync('ec', { namedCurve: 'P-256' })
    .publicKey.export({ type: 'spki', format: 'der' })
    .toString('base64'),
});

/** Ten of the rules are the destination's. */
const snapshotWith = (count) =>
  snapshotOf({
    signers: [signerOf(issuer), ...times(count - 1, stranger)],
    rules: times(count, (index) => rule({ Identifier: `VR-${index}`, Country: index < 10 ? 'NL' : 'FR' })),
  });

function judging(snapshot, mode) {
  const asked = request({ mode, coa: 'NL' });
  return (text) => judge(text, asked, snapshot).result === 'OK';
}

const [small, large] = [snapshotWith(500), snapshotWith(5000)];
const tasks = Object.entries({
  'ES256 signature check alone': () => verify('sha256', texts[0], publicKey, signature),
  'cryptographic mode, 500 signers': judging(small, 1),
  'cryptographic mode, 5,000 signers': judging(large, 1),
  'full mode, 500 signers and rules': judging(small, 2),
  'full mode, 5,000 signers and rules': judging(large, 2),
}).map(([name, run]) => ({ name, run, samples: [] }));

// The tasks take turns, so that a busy spell slows them all alike.
for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
  for (const { name, run, samples } of tasks) {
    const before = process.cpuUsage();
    if (!texts.every(run)) throw new Error(`${name}: a certificate did not pass`);
    const { user, system } = process.cpuUsage(before);
    if (round >= 0) samples.push((user + system) / CERTIFICATES);
  }
}
for (const { name, samples } of tasks) {
  const median = samples.sort((a, b) => a - b)[ROUNDS >> 1];
  console.log(`${name.padEnd(36)} ${median.toFixed(0).padStart(4)} µs`);
}
