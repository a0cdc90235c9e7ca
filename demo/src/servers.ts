// The real validation service and decorator, set up as by `init --sandbox` and run in this process.
import { randomBytes } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pino } from 'pino';
import { loadDecoratorConfig } from '#decorator/config';
import { openIssuer } from '#issuer/folder';
import { InputError } from '#shared/errors';
import { loadServiceConfig } from '#validation-service/config';
import { AIRLINE } from './airline/offers.js';
import { WEBHOOK_PATH } from './airline/webhook.js';
import { reserve } from './ports.js';
import { type Sample, samplesOf } from './samples/certificates.js';
import { VENUE_RULE } from './samples/rules.js';

/** Writes keys and configuration as `init` does, and gives the paths of the two configuration files. */
export type WriteSetup = (
  folder: string,
  options: { serviceUrl: string; decoratorUrl: string; sandbox: true },
) => Promise<{ service: string; decorator: string }>;

export interface Servers {
  serviceUrl: string;
  decoratorUrl: string;
  apiKey: string;
  webhookSecret: string;
  samples: Sample[];
  close(): Promise<unknown>;
}

const READY_WITHIN_MS = 60_000;

/** The desk needs `publish`, which starts a second process. */
export async function startServers(
  folder: string,
  siteUrl: string,
  writeSetup: WriteSetup,
  { publish = false } = {},
): Promise<Servers> {
  const [service, decorator] = await Promise.all([reserve(), reserve()]);
  const urls = { serviceUrl: service.url, decoratorUrl: decorator.url };
  // Making the RSA key takes as long as loading the servers, so both happen at once.
  const [files, { serve }, { openService }, { openDecorator }, { reportSources }] = await Promise.all([
    writeSetup(folder, { ...urls, sandbox: true }),
    import('#shared/server/serve'),
    import('#validation-service/app'),
    import('#decorator/app'),
    import('#trust-data/sources/report'),
  ]);

  const samples = await samplesOf(await openIssuer(path.join(folder, 'issuer')));
  await writeFile(path.join(folder, 'venue-rules.json'), JSON.stringify(VENUE_RULE));
  await amend(files.service, {
    providers: [{ identity: `${decorator.url}/identity`, rules: ['../venue-rules.json'] }],
    // The samples do not change, so the sandbox's frequent refreshes are not needed.
    refreshSeconds: undefined,
    publish,
  });
  const webhookSecret = `whsec_${randomBytes(32).toString('base64')}`;
  await amend(files.decorator, {
    name: AIRLINE,
    privacyUrl: `${siteUrl}/privacy`,
    validationServices: [{ name: 'Demo validation service', url: service.url }],
    webhooks: [{ url: siteUrl + WEBHOOK_PATH, secret: webhookSecret }],
  });
  const [serviceConfig, decoratorConfig] = await Promise.all([
    loadServiceConfig(files.service),
    loadDecoratorConfig(files.decorator),
  ]);
  // With its trust data loaded beforehand, as by the command `sources`, the service needs no second process to start.
  for await (const { source, error } of reportSources(serviceConfig, { refresh: true, onProgress() {} })) {
    if (error) throw new InputError(`${source}: ${error}`);
  }

  const log = pino({ level: 'error' }, process.stderr);
  const running = await Promise.all([
    service.release().then(() => serve(serviceConfig, openService, log)),
    decorator.release().then(() => serve(decoratorConfig, openDecorator, log)),
  ]);
  await untilReady(service.url);
  return {
    ...urls,
    apiKey: decoratorConfig.apiKeys[0] as string,
    webhookSecret,
    samples,
    close: () => Promise.all(running.map((server) => server.close())),
  };
}

async function amend(file: string, changes: object): Promise<void> {
  await writeFile(file, JSON.stringify({ ...JSON.parse(await readFile(file, 'utf8')), ...changes }));
}

async function untilReady(url: string): Promise<void> {
  for (const end = Date.now() + READY_WITHIN_MS; ; await sleep(20)) {
    const response = await fetch(`${url}/health/ready`);
    const answer = await response.text();
    if (response.ok) return;
    if (Date.now() > end) throw new Error(`the validation service did not get ready: ${answer}`);
  }
}
