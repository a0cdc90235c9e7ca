// The checks of what a server has to itself: its keys, certificates, store and sources.
import type { X509Certificate } from 'node:crypto';
import path from 'node:path';
import { pino } from 'pino';
import { daysLeftOf, WARNING_DAYS } from '#identity/keys/expiry';
import { KeyStore } from '#identity/keys/key-store';
import type { Purpose } from '#identity/keys/manifest';
import type { ServerConfig } from '#shared/server/config';
import { openRedis } from '#shared/server/dependencies';
import type { Tls } from '#shared/server/tls';
import { configWarnings, reportSources } from '#trust-data/sources/report';
import type { ServiceConfig } from '#validation-service/config';
import type { Report } from './report.js';

export async function checkKeys(report: Report, config: ServerConfig, purposes: readonly Purpose[]): Promise<KeyStore> {
  const folder = path.resolve(config.folder, config.keys);
  const keys = await KeyStore.open(folder, purposes, { clock: Date.now, log: pino({ enabled: false }) });
  keys.close();
  report.ok(`keys: ${folder} holds the keys for ${purposes.join(', ')}`);
  for (const [name, certificate] of keys.certificates()) {
    checkExpiry(report, `keys: the ${name}'s certificate`, certificate, 'Run "dcc-validation keys rotate"');
  }
  return keys;
}

export function checkExpiry(report: Report, name: string, certificate: X509Certificate, cure = 'Renew it'): void {
  const daysLeft = daysLeftOf(certificate, Date.now());
  const day = new Date(certificate.validTo).toISOString().slice(0, 10);
  if (daysLeft < 0) report.fault(`${name} expired on ${day}. ${cure}`);
  else if (daysLeft < WARNING_DAYS) report.warn(`${name} expires soon, on ${day}. ${cure}`);
}

export async function checkStore(report: Report, config: ServerConfig, tls: Tls): Promise<void> {
  if (config.store === 'memory') return report.ok('store: in memory, so a restart loses what it holds');
  const store = await openRedis(config.store, config, { clock: Date.now, tls });
  try {
    await store.requireWritable();
    report.ok('store: Redis takes writes');
    const due = await store.countDue();
    if (due)
      report.warn(
        `store: records with an undelivered verdict or event: ${due}. If they stay, the server's log says why`,
      );
    // Some hosted Redis do not allow INFO.
    for (const info of await store.info().catch(() => [])) checkRedisSettings(report, info, config);
  } finally {
    await store.close();
  }
}

function checkRedisSettings(report: Report, info: string, { waitForReplicas }: ServerConfig): void {
  const field = (name: string): string | undefined => new RegExp(`^${name}:(.*)`, 'm').exec(info)?.[1];
  const [limit, policy] = [Number(field('maxmemory')), field('maxmemory_policy')];
  if (limit && policy !== 'noeviction') {
    report.warn(`store: when full, Redis deletes live records (${policy}). Set its maxmemory-policy to noeviction`);
  }
  if (limit && Number(field('used_memory')) > 0.9 * limit) report.warn('store: Redis is 90% full. Raise its maxmemory');
  const replicas = Number(field('connected_slaves'));
  if (replicas < waitForReplicas) {
    report.fault(`waitForReplicas: is ${waitForReplicas}, but Redis has ${replicas} replicas, so every write fails`);
  }
}

export async function checkSources(report: Report, config: ServiceConfig): Promise<void> {
  for (const warning of configWarnings(config)) report.warn(warning);
  for await (const { source, copy, error, warnings } of reportSources(config, { refresh: true, onProgress() {} })) {
    if (error) report.fault(`${source}: cannot be refreshed: ${error}`);
    else if (copy?.stale) report.fault(`${source}: its copy is older than maxStaleSeconds`);
    else if (copy) report.ok(`${source}: holds ${copy.holds}`);
    for (const reason of copy?.refused ?? []) report.warn(`${source}: refused ${reason}`);
    for (const warning of warnings) report.warn(`${source}: ${warning}`);
  }
}
