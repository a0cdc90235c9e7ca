// Downloads the signed trust data, and believes it only with a key that comes from the service itself.
import { decodeProtectedHeader } from 'jose/decode/protected_header';
import { compactVerify } from 'jose/jws/compact/verify';
import { importX509 } from 'jose/key/import';
import { keysNamed } from '#identity/document';
import { type PublishedTrustData, TRUST_DATA_TYPE, TRUST_DATA_VERSION } from '#judging/published';
import { download, SyncError } from './download.js';

const MAX_TRUST_DATA_BYTES = 64 * 2 ** 20;
const MAX_IDENTITY_BYTES = 2 ** 20;

/** All are URLs without a slash at the end. */
export interface Origins {
  service: string;
  downloadFrom: string;
  provider?: string;
}

/** The trust data as it came, with the certificate of the key that signed it. */
export interface SignedTrustData {
  jws: string;
  certificate: string;
  etag?: string;
}

/** A key with which the service signs. */
interface SigningKey {
  kid: string;
  certificate: string;
}

export async function downloadKeys({ service }: Origins, signal?: AbortSignal): Promise<SigningKey[]> {
  const identity = await download(`${service}/identity`, { maxBytes: MAX_IDENTITY_BYTES, signal });
  try {
    const keys = keysNamed(JSON.parse(new TextDecoder().decode(identity?.body)), 'ValidationServiceSignKey');
    if (keys.length) return keys.map(({ kid, x5c: [certificate = ''] }) => ({ kid, certificate }));
  } catch {}
  throw new SyncError('ALTERED', `${service}/identity is not the identity document of a validation service`);
}

/** Gives nothing if the trust data with `etag` is still current. */
export async function downloadTrustData(
  { service, downloadFrom, provider }: Origins,
  keys: SigningKey[],
  etag: string | undefined,
  signal?: AbortSignal,
): Promise<SignedTrustData | undefined> {
  const url = `${downloadFrom}/trust-data${provider ? `?${new URLSearchParams({ provider })}` : ''}`;
  const answer = await download(url, { maxBytes: MAX_TRUST_DATA_BYTES, etag, signal }).catch((error) => {
    if (!(error instanceof SyncError && error.code === 'WITHHELD')) throw error;
    const remedy = `"publish": true${provider ? ', and this provider among its providers' : ''}`;
    throw new SyncError(error.code, `${error.message}: the service needs ${remedy}`);
  });
  if (!answer) return undefined;
  const jws = new TextDecoder().decode(answer.body);
  try {
    const { kid } = decodeProtectedHeader(jws);
    const key = keys.find((key) => key.kid === kid);
    if (key) return { jws, certificate: key.certificate, etag: answer.etag };
  } catch {}
  throw new SyncError('ALTERED', `the trust data is not signed with a key of ${service}`);
}

export async function verifyTrustData(
  { jws, certificate }: SignedTrustData,
  { service, provider }: Origins,
): Promise<PublishedTrustData> {
  const pem = `-----BEGIN CERTIFICATE-----\n${certificate}\n-----END CERTIFICATE-----`;
  const { payload, protectedHeader } = await importX509(pem, 'ES256')
    .then((key) => compactVerify(jws, key, { algorithms: ['ES256'] }))
    .catch((cause) => {
      throw new SyncError('ALTERED', 'the signature of the trust data does not hold', { cause });
    });
  if (protectedHeader.typ !== TRUST_DATA_TYPE) throw new SyncError('ALTERED', `${service} signed no trust data`);
  const data: PublishedTrustData = JSON.parse(new TextDecoder().decode(payload));
  if (data.version !== TRUST_DATA_VERSION) {
    throw new SyncError('UNKNOWN_VERSION', `the trust data has version ${data.version}: update dcc-validation`);
  }
  // The form without a provider's rules is signed too, and would let more certificates pass.
  if (data.provider?.identity !== provider) throw new SyncError('ALTERED', "the trust data is another provider's");
  return data;
}
