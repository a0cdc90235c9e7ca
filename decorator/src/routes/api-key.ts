import { hash, timingSafeEqual } from 'node:crypto';
import { Problem } from '#shared/protocol/problem';
import { bearerOf, type Guard, guard } from '#shared/server/guard';

/** Compares digests, and with every key, so that the time taken tells nothing about any key or its length. */
export function byApiKey(apiKeys: string[]): Guard<true> {
  const digestOf = (key: string): Buffer => hash('sha256', key, 'buffer');
  const known = apiKeys.map(digestOf);
  return guard((request) => {
    const given = digestOf(bearerOf(request) ?? '');
    if (known.filter((digest) => timingSafeEqual(digest, given)).length) return true;
    throw new Problem('invalid-api-key', 'This route needs an API key as the bearer token.');
  });
}
