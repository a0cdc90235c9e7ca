import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import pino from 'pino';
import { SourceCache } from '#trust-data/sources/cache/source-cache';
import { combine } from '#trust-data/sources/combine';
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
export function cachedSource(dataType, configured, folder = scratch()) {
  const [source] = resolveSources(configOf({ folder, [dataType]: [configured] }));
  const cache = new SourceCache(path.join(folder, 'data'), source.id);
  async function held() {
    const cached = await cache.openLatest();
    cached?.revocations?.close();
    return cached?.copy;
  }
  return {
    cache,
    held,
    refresh: () => refreshSource(source, cache.dataDir).then(held),
    async revokedOf(names) {
      const cached = await cache.openLatest();
      const snapshot = combine([{ ...cached, source }], []);
      const revoked = names.filter((name) => isRevoked(snapshot, name));
      cached.revocations.close();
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
