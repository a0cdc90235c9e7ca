// Tells the shop of changes, by Standard Webhooks 1.0. The outbox decides when an event is sent.
import { createHmac, hash, randomUUID } from 'node:crypto';
import { toSeconds } from '#shared/protocol/time';
import type { WebhookEvent } from '#shared/protocol/webhook-event';
import type { Dependencies } from '#shared/server/dependencies';
import { isSuccess, unexpectedAnswer } from '#shared/server/peers';
import type { DecoratorConfig } from './config.js';

const PEER = 'The webhook receiver';
/** While a change of the configuration rolls out, another instance may know a receiver that this one does not. */
const ROLLOUT_MS = 3_600_000;

/** An event as it waits in a record. A trip's has no `data`, because every change of the trip replaces the event. */
interface StoredEvent extends Omit<WebhookEvent, 'data'> {
  id: string;
  data?: WebhookEvent['data'];
}

export function newEvent(type: WebhookEvent['type'], now: number, data?: WebhookEvent['data']): string {
  const event: StoredEvent = { id: `msg_${randomUUID()}`, type, timestamp: new Date(now).toISOString(), data };
  return JSON.stringify(event);
}

export class Webhooks {
  /** By a digest of the URL. Records name a receiver by that, because its URL may hold a secret. */
  readonly #receivers = new Map<string, { url: string; key: Buffer }>();

  constructor(
    receivers: DecoratorConfig['webhooks'],
    private readonly dependencies: Pick<Dependencies, 'clock' | 'peers'>,
  ) {
    for (const { url, secret } of receivers) {
      const key = Buffer.from(secret.replace(/^whsec_/, ''), 'base64');
      this.#receivers.set(hash('sha256', url).slice(0, 12), { url, key });
    }
  }

  get names(): string[] {
    return [...this.#receivers.keys()];
  }

  /** Throws if the event must be sent again. `currentData` gives the data of an event that holds none. */
  async send(name: string, event: string, currentData: () => WebhookEvent['data']): Promise<void> {
    const { clock, peers } = this.dependencies;
    const { id, type, timestamp, data = currentData() }: StoredEvent = JSON.parse(event);
    const receiver = this.#receivers.get(name);
    if (!receiver) {
      if (clock() > Date.parse(timestamp) + ROLLOUT_MS) return;
      throw new Error("its receiver is not in this instance's configuration");
    }
    const [body, sentAt] = [JSON.stringify({ type, timestamp, data }), String(toSeconds(clock()))];
    const signature = createHmac('sha256', receiver.key).update(`${id}.${sentAt}.${body}`).digest('base64');
    const headers = {
      'content-type': 'application/json',
      'webhook-id': id,
      'webhook-timestamp': sentAt,
      'webhook-signature': `v1,${signature}`,
    };
    const answer = await peers.call(PEER, { method: 'POST', url: receiver.url, headers, body });
    if (!isSuccess(answer)) throw unexpectedAnswer(PEER, receiver.url, answer);
  }
}
