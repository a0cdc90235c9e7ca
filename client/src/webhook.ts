// The receiver's side of Standard Webhooks 1.0.
import type { WebhookEvent } from '#shared/protocol/webhook-event';

/** An event that is older, or further ahead, may be a replay. Each retry has a new timestamp. */
const TOLERANCE_SECONDS = 300;

/** A request's headers, as `fetch` or Node gives them. */
export type WebhookHeaders = { get(name: string): string | null } | Record<string, string | string[] | undefined>;

/** The request is not a fresh event from the decorator. Answer it with 400. */
export class WebhookError extends Error {
  override name = 'WebhookError';
}

/**
 * Checks a webhook's signature and age, and gives its event. `rawBody` is the body as it arrived, before any parsing.
 *
 * @example
 * const event = await readWebhook(await request.text(), request.headers, secret);
 * if (event.type === 'trip.updated' && event.data.cleared) issueBoardingPasses(event.data.reference);
 */
export async function readWebhook(
  rawBody: string | Uint8Array | ArrayBuffer,
  headers: WebhookHeaders,
  secret: string,
): Promise<WebhookEvent> {
  const body = textOf(rawBody);
  const keyBytes = fromBase64(secret?.trim().replace(/^whsec_/, ''));
  if (!keyBytes?.length) throw new TypeError('secret: expected the whsec_ secret of the webhook');
  const [id, timestamp] = [headerOf(headers, 'webhook-id'), headerOf(headers, 'webhook-timestamp')];
  const signatures = headerOf(headers, 'webhook-signature').split(' ');
  if (!(Math.abs(Date.now() / 1000 - Number(timestamp)) <= TOLERANCE_SECONDS)) {
    throw new WebhookError(`webhook-timestamp: is more than ${TOLERANCE_SECONDS} s from this machine's clock`);
  }

  const key = await crypto.subtle.importKey('raw', keyBytes, { name: 'HMAC', hash: 'SHA-256' }, false, ['verify']);
  const signed = new TextEncoder().encode(`${id}.${timestamp}.${body}`);
  for (const entry of signatures) {
    const signature = entry.startsWith('v1,') && fromBase64(entry.slice(3));
    if (signature && (await crypto.subtle.verify('HMAC', key, signature, signed))) return JSON.parse(body);
  }
  throw new WebhookError('webhook-signature: does not match; check the secret, and that the body is unchanged');
}

function textOf(rawBody: string | Uint8Array | ArrayBuffer): string {
  if (typeof rawBody === 'string') return rawBody;
  if (rawBody?.byteLength === undefined) throw new TypeError('rawBody: expected text or bytes, not parsed JSON');
  return new TextDecoder().decode(rawBody);
}

function headerOf(headers: WebhookHeaders, name: string): string {
  const value =
    typeof headers.get === 'function'
      ? headers.get(name)
      : Object.entries(headers).find(([key]) => key.toLowerCase() === name)?.[1];
  if (!value) throw new WebhookError(`${name}: is missing`);
  return [value].flat().join(' ');
}

function fromBase64(text = ''): Uint8Array<ArrayBuffer> | undefined {
  try {
    return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  } catch {
    return undefined;
  }
}
