import type { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { isIP } from 'node:net';
import { connect } from 'node:tls';
import type { PublicJwk } from '#identity/document';
import { toJwk } from '#identity/entries';
import type { Dependencies } from '#shared/server/dependencies';
import { PEER_TIMEOUT_MS } from '#shared/server/peers';

const LOOK_AGAIN_MS = 60_000;
const RETRY_MS = 2000;

type Pins = () => Promise<PublicJwk[]>;

/**
 * The TLS certificates that wallets may meet at `url`: the configured ones, else the one that it presents to us and
 * a CA vouches for. The second way follows a proxy's renewals by itself.
 */
export function pinsFor(url: string, configured: X509Certificate[], dependencies: Dependencies): Pins {
  let pins = configured.map((certificate) => toJwk(certificate, 'sig'));
  if (pins.length || !url.startsWith('https:')) return async () => pins;

  let looking = Promise.resolve();
  let nextLookAt = 0;
  async function look(): Promise<void> {
    nextLookAt = Number.POSITIVE_INFINITY;
    try {
      pins = [toJwk(await presentedAt(new URL(url), dependencies), 'sig')];
    } catch (error) {
      const cause = `${url}: ${(error as NodeJS.ErrnoException).code}`;
      dependencies.log.warn({ cause }, 'a TLS certificate for wallets to pin could not be read');
    }
    nextLookAt = dependencies.clock() + (pins.length ? LOOK_AGAIN_MS : RETRY_MS);
  }

  return async () => {
    const overdueMs = dependencies.clock() - nextLookAt;
    if (overdueMs >= 0) {
      const done = look();
      // Waited for only after a quiet spell: a host that hangs must not slow every wallet down.
      if (overdueMs > LOOK_AGAIN_MS) looking = done;
    }
    await looking;
    return pins;
  };
}

async function presentedAt({ hostname, port }: URL, { tls }: Dependencies): Promise<X509Certificate> {
  const host = hostname.replace(/^\[|\]$/g, '');
  const servername = isIP(host) ? undefined : host;
  const socket = connect({ host, port: Number(port || 443), servername, secureContext: tls.client });
  try {
    await once(socket, 'secureConnect', { signal: AbortSignal.timeout(PEER_TIMEOUT_MS) });
    return socket.getPeerX509Certificate() as X509Certificate;
  } finally {
    socket.on('error', () => {}).destroy();
  }
}
