// The demo as a process: its ports, its temporary folder and its signals.
import { mkdtempSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from 'dcc-validation/client';
import { InputError } from '#shared/errors';
import { reserve } from './ports.js';
import { startServers, type WriteSetup } from './servers.js';

interface Options {
  port: number;
  once: boolean;
  writeSetup: WriteSetup;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** A browser's idle connections must not keep the demo from ending. */
const CLOSE_WITHIN_MS = 1000;

/** Gives the exit code. */
export async function runDemo({ port, once, writeSetup }: Options): Promise<number> {
  // A signal waits for the step under way, so that nothing is writing to the folder when it is removed.
  let signalCode: number | undefined;
  const signalled = new Promise<void>((resolve) => {
    for (const signal of SIGNALS) {
      process.on(signal, () => {
        signalCode = 128 + constants.signals[signal];
        resolve();
      });
    }
  });

  const address = await reserve(port);
  console.log('Starting a validation service and a decorator with throw-away keys.');
  const servers = await startServers(temporaryFolder(), address.url, writeSetup, { publish: !once });
  try {
    if (signalCode) return signalCode;
    const client = createClient({ url: servers.decoratorUrl, apiKey: servers.apiKey });
    const [{ buildSite }, { tour }] = await Promise.all([import('./site.js'), import('./tour/tour.js')]);
    const site = buildSite(address.url, client, servers);
    await site.ready();
    await site.listen(await address.release());

    const isAsExpected = await tour(client, servers.samples, console.log);
    if (!isAsExpected) return 1;
    if (once || signalCode) return signalCode ?? 0;

    console.log(`
Validation service  ${servers.serviceUrl}
Decorator           ${servers.decoratorUrl}  (API key: ${servers.apiKey})
Demo airline        ${address.url}

Open the airline in your browser. Ctrl-C stops everything and deletes the keys.`);
    await signalled;
    return 0;
  } finally {
    await Promise.race([servers.close(), sleep(CLOSE_WITHIN_MS)]);
  }
}

function temporaryFolder(): string {
  try {
    const folder = mkdtempSync(path.join(tmpdir(), 'dcc-demo-'));
    process.on('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
    return folder;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(`cannot make a folder in ${tmpdir()} (${code}); set TMPDIR to one that can be written`);
  }
}
