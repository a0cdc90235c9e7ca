// Decoding and verifying a certificate offline, against the npm package dcc-utils.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { createVerifier } from 'dcc-validation/verify';
import { createIssuer, issue, vaccination } from '../../support/certificates.js';
import { scratch } from '../../support/command.js';
import { median, printTable, times, whole } from './figures.js';

const [WARM_UP_ROUNDS, ROUNDS] = [8, 15];

/** Into a cache of its own, so that it never becomes a dependency. */
function loadDccUtils() {
  const folder = fileURLToPath(new URL('../../../node_modules/.cache/dcc-utils/', import.meta.url));
  if (!existsSync(path.join(folder, 'node_modules/dcc-utils'))) {
    mkdirSync(folder, { recursive: true });
    const options = ['--prefix', folder, '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
    execFileSync('npm', ['install', ...options, 'dcc-utils@0.4.0'], { stdio: 'inherit', timeout: 900_000 });
  }
  return createRequire(folder)('dcc-utils');
}

export async function run() {
  const { DCC } = loadDccUtils();
  const issuer = await createIssuer();
  const [pem, file] = [issuer.certificate.toString(), path.join(scratch(), 'signer.pem')];
  writeFileSync(file, pem);
  const verifier = await createVerifier({ trust: [file] });
  const publicKeyPem = issuer.certificate.publicKey.export({ type: 'spki', format: 'der' }).toString('base64');
  const keys = { [issuer.kid]: { publicKeyPem, publicKeyAlgorithm: { name: 'ECDSA', namedCurve: 'P-256' } } };
  const texts = times(1000, () => issue(issuer, vaccination()).text);

  const tasks = [
    ['dcc-validation/verify', 1000, (text) => verifier.verify(text).result === 'OK'],
    [
      'dcc-utils, checkSignatureWithCertificate',
      50,
      async (text) => (await DCC.fromRaw(text)).checkSignatureWithCertificate(pem),
    ],
    [
      'dcc-utils, checkSignatureWithKeysList',
      200,
      async (text) => (await DCC.fromRaw(text)).checkSignatureWithKeysList(keys),
    ],
  ].map(([name, count, verify]) => ({ name, count, verify, samples: [] }));

  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const { count, verify, samples } of tasks) {
      const before = process.cpuUsage();
      for (const text of texts.slice(0, count)) assert.ok(await verify(text));
      const { user, system } = process.cpuUsage(before);
      if (round >= 0) samples.push((user + system) / count);
    }
  }
  await verifier.close();
  const ours = median(tasks[0].samples);
  const rows = tasks.map(({ name, samples }) => ({
    Library: name,
    'CPU time': `${whole(median(samples))} µs`,
    'Times ours': (median(samples) / ours).toFixed(1),
  }));
  printTable('Decoding and verifying one certificate', rows);
}
