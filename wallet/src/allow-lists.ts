import { toBase64, toHex } from '#certificates/bytes';
import { fromBase64, sha256, utf8 } from './bytes.js';

export interface AllowedService {
  /** A host name, which allows any port, or `name:port`. */
  host: string;
  /** The SHA-256 of its TLS certificate, as hex (with or without colons) or base64. */
  fingerprint: string;
}

const isDigest = (text: string, digest: Uint8Array): boolean =>
  text.replaceAll(':', '').toLowerCase() === toHex(digest) || text === toBase64(digest);

export async function isListedProvider(identityUrl: string, hashes: readonly string[]): Promise<boolean> {
  const digest = await sha256(utf8(identityUrl));
  return hashes.some((hash) => isDigest(hash, digest));
}

/** Of the certificates that the provider lists, those that the allow list has for this service's host. */
export async function allowedPins(url: URL, pins: string[], allowed: readonly AllowedService[]): Promise<string[]> {
  const names = [url.hostname, `${url.hostname}:${url.port || 443}`];
  const entries = allowed.filter(({ host }) => names.includes(host.toLowerCase()));
  const digests = await Promise.all(pins.map((pin) => sha256(fromBase64(pin))));
  return pins.filter((_, index) =>
    entries.some(({ fingerprint }) => isDigest(fingerprint, digests[index] as Uint8Array)),
  );
}
