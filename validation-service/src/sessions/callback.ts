import { parseOrUndefined } from '#shared/json';
import { Problem } from '#shared/protocol/problem';
import { isSuccess, type Peers, unexpectedAnswer } from '#shared/server/peers';
import type { PendingDelivery } from '#shared/store/records';
import type { Provider } from '../providers.js';

const PEER = 'The provider';
/** The pauses between these add up to more than a decorator needs to learn a new key of ours. */
const RETRIES_WHEN_REPLACED = 3;

/** A provider may have us call itself only, never a host that it could not reach otherwise. */
export function readCallback(text: string | null | undefined, { origin }: Provider): string | undefined {
  if (!text) return undefined;
  const href = URL.parse(text)?.href;
  // In a URL's normal form the slash ends the host, and credentials would stand before it.
  if (href?.startsWith(`${origin}/`)) return href;
  throw new Problem('foreign-callback', "callback: must be on the origin of the provider's identity document");
}

/** An outbox message names its own callback URL, because the session may have been replaced by the time it is sent. */
export const toMessage = (callback: string, token: string): string => `${callback} ${token}`;

/** The first release stored the token alone. Such a message belongs to the session's own callback. */
export function readMessage(message: string, sessionCallback?: string): { callback?: string; token: string } {
  const space = message.lastIndexOf(' ');
  return { callback: space < 0 ? sessionCallback : message.slice(0, space), token: message.slice(space + 1) };
}

/** Throws if it is worth trying again. That includes 401, because the provider may not have our newest key yet. */
export async function sendCallback(
  peers: Peers,
  message: string,
  session: { callback?: string; outbox?: PendingDelivery },
): Promise<void> {
  const { callback: url, token } = readMessage(message, session.callback);
  if (!url) return;
  const answer = await peers.call(PEER, { method: 'PUT', url, body: token });
  if (isSuccess(answer) || answer.status === 410) return;
  // The subject now belongs to another booking.
  if (Object(parseOrUndefined(answer.text)).code === 'unknown-attempt') return;
  // Our first release refuses every attempt but the latest for good, and later verdicts must not wait behind that.
  const isReplaced = url !== session.callback;
  if (answer.status === 401 && isReplaced && (session.outbox?.failures ?? 0) >= RETRIES_WHEN_REPLACED) return;
  throw unexpectedAnswer(PEER, url, answer);
}
