import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import pino from 'pino';
import { combine } from '#trust-data/sources/combine';
import { Shelf } from '#trust-data/sources/kept/shelf';
import { refreshSource } from '#trust-data/sources/refresh';
import { resolveSources } from '#trust-data/sources/resolve';
import { openTrustData } from '#trust-data/sources/trust-data';
import { DAY, iso, NOW } from '../../support/certificates.js';
import { scratch } from '../../support/command.js';

// The upstreams are on loopback.
for (const name of Object.keys(process.env)) if (/_proxy$/i.test(name)) delete process.env[name];

export const configOf = (changes) => ({
  folder: scratch(),
  trust: [],
  rules: [],
  valueSets: [],
  revocations: [],
  providers: [],
  unrestricted: [],
  refreshSeconds: 1800,
  maxStaleSeconds: 172_800,
  dataDir: 'data',
  ...changes,
});

export function save(folder, name, content) {
  const file = path.join(folder, name);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  return file;
}

const hashOf = (name) => createHash('sha256').update(name).digest().subarray(0, 16);

/** A German batch that revokes the certificates with these identifiers. */
export const batch = (names, changes) => ({
  country: 'DE',
  expires: iso(NOW + 30 * DAY),
  kid: 'UNKNOWN_KID',
  hashType: 'UCI',
  entries: names.map((name) => ({ hash: hashOf(name).toString('base64') })),
  ...changes,
});

export const KID = 'AAECAwQFBgc=';
export const filtersOf = (names, expires) => ({
  kid: KID,
  mode: 'POINT',
  hashTypes: ['UCI'],
  entries: names.map((name) => ({ hash: hashOf(name), expires })),
});

export function isRevoked(snapshot, name) {
  const query = { country: 'DE', kid: KID, now: NOW, hashes: [{ type: 'UCI', hash: hashOf(name) }] };
  return snapshot.revocations.some((lookup) => lookup(query) !== 'clear');
}

export const valueSet = (valueSetId, ...codes) => ({
  valueSetId,
  valueSetDate: '2022-01-01',
  valueSetValues: Object.fromEntries(codes.map((code) => [code, { display: code, active: true }])),
});

export const kidsOf = (signers) => signers.map(({ kid }) => kid).sort();
export const keyList = (...signers) =>
  signers.map(({ kid, certificate }) => ({
    kid,
    publicKey: certificate.publicKey.export({ type: 'spki', format: 'der' }).toString('base64'),
  }));

/** One source with its own `dataDir`, refreshed in this process whenever the test says. */
export function keep(role, configured, folder = scratch()) {
  const [source] = resolveSources(configOf({ folder, [role]: [configured] }));
  const shelf = new Shelf(path.join(folder, 'data'), source.id);
  async function held() {
    const kept = await shelf.openLatest();
    kept?.revocations?.close();
    return kept?.copy;
  }
  return {
    shelf,
    held,
    refresh: () => refreshSource(source, shelf.dataDir).then(held),
    async revokedOf(names) {
      const kept = await shelf.openLatest();
      const snapshot = combine([{ ...kept, source }], []);
      const revoked = names.filter((name) => isRevoked(snapshot, name));
      kept.revocations.close();
      return revoked;
    },
  };
}

/** Asserts that a refresh fails with that cause, and that the copy stays as it was. */
export async function failsWith(t, source, cause) {
  const before = await source.held();
  await t.rejects(source.refresh(), { name: 'InputError', message: cause }, String(cause));
  t.strictSame(await source.held(), before, 'nothing has changed');
}

/** Trust data as a server holds it. `logged` has its log lines. */
export function open(t, config, { refresh = true } = {}) {
  const logged = [];
  const data = openTrustData(config, { refresh, log: pino({}, { write: (line) => logged.push(JSON.parse(line)) }) });
  t.teardown(() => data.close());
  return Object.assign(data, { logged });
}
