// How long a server's old keys are still needed.

import { once } from 'node:events';
import { connect } from 'node:net';
import type { Purpose } from '#identity/keys/manifest';
import { DAY_SECONDS } from '#shared/protocol/time';
import { SESSION_SECONDS } from '#shared/protocol/tokens';
import { TRIP_LIMITS } from '#shared/protocol/trip-api';
import { openRedis } from '#shared/server/dependencies';
import { reasonOf } from '#shared/server/log';
import { Peers } from '#shared/server/peers';
import { loadTls } from '#shared/server/tls';
import type { StoredRecord } from '#shared/store/records';
import { type EitherConfig, isServiceConfig } from '../server-config.js';

/** A result token lasts until the journey ends, and airlines sell about a year ahead. */
const RESULT_SECONDS = 400 * DAY_SECONDS;

/** The members of a booking, a trip or a session that tell which keys it needs. */
type AnyRecord = StoredRecord & Partial<Record<'cancelled' | 'trip' | 'expected' | 'verdict' | 'callback', unknown>>;

export interface KeyUse {
  purpose: Purpose;
  /** How long the things that this key makes can last, going by the configuration. */
  lifetimeSeconds: number;
  /** What the records that need this key are called. */
  records: string;
  /** Until when a record needs the key, if it does. */
  neededUntil(record: AnyRecord): number | undefined;
}

export function keyUsesOf(config: EitherConfig): KeyUse[] {
  if (isServiceConfig(config)) {
    const decryption: Omit<KeyUse, 'purpose'> = {
      lifetimeSeconds: 2 * SESSION_SECONDS,
      records: 'check-ins under way',
      neededUntil: ({ expected, keepUntil }) => (expected ? keepUntil : undefined),
    };
    return [
      {
        purpose: 'signing',
        lifetimeSeconds: RESULT_SECONDS,
        records: 'verdicts that a provider has yet to take',
        // A provider that gave no callback fetches its verdict.
        neededUntil: ({ outbox, verdict, callback, keepUntil }) =>
          outbox || (verdict && !callback) ? keepUntil : undefined,
      },
      { purpose: 'rsa', ...decryption },
      { purpose: 'ecdh', ...decryption },
    ];
  }
  const linkSeconds = Math.max(config.bookingSeconds, TRIP_LIMITS.daysAhead * DAY_SECONDS + config.delayMinutes * 60);
  // A trip's own record speaks for its checks, which have a `trip`.
  return [
    {
      purpose: 'signing',
      lifetimeSeconds: linkSeconds + SESSION_SECONDS,
      records: 'live bookings and trips',
      // A QR token ends when the traveller's data does.
      neededUntil: ({ cancelled, trip, personalUntil, keepUntil }) =>
        cancelled || trip ? undefined : (personalUntil ?? keepUntil),
    },
    {
      purpose: 'storage',
      lifetimeSeconds: linkSeconds + 2 * SESSION_SECONDS + config.verdictSeconds,
      records: 'stored bookings and trips',
      neededUntil: ({ cancelled, trip, keepUntil }) => (cancelled || trip ? undefined : keepUntil),
    },
  ];
}

/** For each key, the time until which each stored record needs it. Throws if the store cannot be read. */
export async function readNeeds(config: EitherConfig, uses: KeyUse[]): Promise<Map<KeyUse, number[]>> {
  const needs = new Map<KeyUse, number[]>(uses.map((use) => [use, []]));
  if (config.store === 'memory') {
    if (await isStopped(config)) return needs;
    throw new Error('only the running server can see its memory store');
  }
  const store = await openRedis(config.store, config, { clock: Date.now, tls: loadTls(config) });
  try {
    for await (const value of store.values()) {
      const { record } = JSON.parse(value) as { record: AnyRecord };
      for (const [use, times] of needs) {
        const until = use.neededUntil(record);
        if (until) times.push(until);
      }
    }
    return needs;
  } finally {
    await store.close();
  }
}

/** Whether both of the server's addresses refuse connections. Any other failure may hide a running server. */
async function isStopped(config: EitherConfig): Promise<boolean> {
  const socket = connect({ ...config.listen, signal: AbortSignal.timeout(2000) });
  const peers = new Peers(loadTls(config).client);
  const tries = await Promise.allSettled([
    once(socket, 'connect'),
    peers.call('The server', { method: 'GET', url: `${config.url}/health/live` }),
  ]);
  socket.destroy();
  await peers.close();
  const isRefusal = (error: NodeJS.ErrnoException): boolean =>
    error.code === 'ECONNREFUSED' || reasonOf(error).endsWith('ECONNREFUSED');
  return tries.every((outcome) => outcome.status === 'rejected' && isRefusal(outcome.reason));
}
