import { Problem } from '#shared/protocol/problem';
import { isSuccess, type Peers, unexpectedAnswer } from '#shared/server/peers';
import type { Provider } from '../providers.js';

const PEER = 'The provider';

/** A provider may have us call itself only, never a host that it could not reach otherwise. */
export function readCallback(text: string | null | undefined, { origin }: Provider): string | undefined {
  if (!text) return undefined;
  const href = URL.parse(text)?.href;
  // In a URL's normal form the slash ends the host, and credentials would stand before it.
  if (href?.startsWith(`${origin}/`)) return href;
  throw new Problem('foreign-callback', "callback: must be on the origin of the provider's identity document");
}

/** Throws if it is worth trying again. That includes 401: the provider may not have our newest key yet. */
export async function sendCallback(peers: Peers, url: string | undefined, token: string): Promise<void> {
  if (!url) return;
  const answer = await peers.call(PEER, { method: 'PUT', url, body: token });
  if (!isSuccess(answer) && answer.status !== 410) throw unexpectedAnswer(PEER, url, answer);
}
