import { randomBytes } from 'node:crypto';

const POOL_BYTES = 2048;
let pool = Buffer.alloc(0);

/** As `randomBytes`, for a nonce or the like. One call to OpenSSL serves many, and no byte is handed out twice. */
export function fewRandomBytes(length: 12 | 16): Buffer {
  if (pool.length < length) pool = randomBytes(POOL_BYTES);
  const bytes = pool.subarray(0, length);
  pool = pool.subarray(length);
  return bytes;
}
