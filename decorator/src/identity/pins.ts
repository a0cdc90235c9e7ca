import type { X509Certificate } from 'node:crypto';
import type { PublicJwk } from '#identity/document';
import { toJwk } from '#identity/entries';
import { messageOf } from '#shared/errors';
import type { Dependencies } from '#shared/server/dependencies';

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
      pins = [toJwk(await dependencies.peers.certificateAt(url), 'sig')];
    } catch (error) {
      dependencies.log.warn({ cause: messageOf(error) }, 'a TLS certificate for wallets to pin could not be read');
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
