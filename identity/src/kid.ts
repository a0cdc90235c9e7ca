import { createHash } from 'node:crypto';

/** The key identifier of a DER certificate. */
export const kidOf = (der: Uint8Array): string => createHash('sha256').update(der).digest().toString('base64', 0, 8);
