// A document signer with a throw-away key, and the `HC1:` texts that it signs.
import { constants, type KeyObject, sign, type X509Certificate } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import { Encoder, Tag } from '#bundled/cbor-x';
import { encodeBase45 } from '#certificates/hcert/base45';
import { kidOf } from '#identity/kid';
import { type CertificateFields, generateKey, selfSign } from '#identity/self-signed';
import { DAY_MS, DAY_SECONDS, toSeconds } from '#shared/protocol/time';

export const COUNTRY = 'DE';

/** Where each format's payload stands in claim -260. */
const PAYLOAD_KEYS = { dcc: 1, icvp: -6 };
export type Format = keyof typeof PAYLOAD_KEYS;

export interface DocumentSigner {
  country: string;
  kid: string;
  key: KeyObject;
  certificate: X509Certificate;
}

interface SignerOptions extends Partial<CertificateFields> {
  country?: string;
  keyType?: 'ec' | 'rsa';
}

interface SignOptions {
  format?: Format;
  iss?: string;
  iat?: number;
  exp?: number;
}

const cbor = new Encoder({ useRecords: false, mapsAsObjects: false, tagUint8Array: false, variableMapSize: true });
const inDays = (days: number): Date => new Date(Date.now() + days * DAY_MS);

export async function createSigner(options: SignerOptions = {}): Promise<DocumentSigner> {
  const { country = COUNTRY, keyType = 'ec', ...fields } = options;
  const key = await generateKey(keyType);
  const certificate = await selfSign(key, {
    subject: `C=${country}, CN=Test document signer`,
    notBefore: inDays(-800),
    notAfter: inDays(800),
    ...fields,
  });
  return { country, kid: kidOf(certificate.raw), key, certificate };
}

/** Signs a payload as it is, valid or not. */
export function signPayload(
  { country, kid, key }: DocumentSigner,
  payload: unknown,
  options: SignOptions = {},
): { text: string; signature: Buffer } {
  const { format = 'dcc', iss = country, iat = toSeconds(Date.now()) - DAY_SECONDS } = options;
  const { exp = iat + 300 * DAY_SECONDS } = options;
  const isEc = key.asymmetricKeyType === 'ec';
  const header = cbor.encode(new Map<number, unknown>().set(1, isEc ? -7 : -37).set(4, Buffer.from(kid, 'base64')));
  const hcert = new Map([[PAYLOAD_KEYS[format], payload]]);
  const claims = cbor.encode(new Map<number, unknown>().set(1, iss).set(6, iat).set(4, exp).set(-260, hcert));
  const signature = sign(
    'sha256',
    cbor.encode(['Signature1', header, Buffer.alloc(0), claims]),
    isEc ? { key, dsaEncoding: 'ieee-p1363' } : { key, padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 32 },
  );
  const cose = cbor.encode(new Tag([header, new Map(), claims, signature], 18));
  return { text: `HC1:${encodeBase45(deflateSync(cose))}`, signature };
}
