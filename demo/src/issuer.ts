// Issues certificates with a throw-away key, for the demo and the tests.
import { constants, type KeyObject, sign, type X509Certificate } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import { Encoder, Tag } from 'cbor-x';
import { encodeBase45 } from '#certificates/hcert/base45';
import { kidOf } from '#identity/kid';
import { type CertificateFields, generateKey, selfSign } from '#identity/self-signed';
import { toSeconds } from '#shared/protocol/time';

export interface Issuer {
  country: string;
  kid: string;
  key: KeyObject;
  certificate: X509Certificate;
}

interface IssuerOptions extends Partial<CertificateFields> {
  country?: string;
  keyType?: 'ec' | 'rsa';
}

const DAY = 86_400;
const cbor = new Encoder({ useRecords: false, mapsAsObjects: false, tagUint8Array: false, variableMapSize: true });

export async function createIssuer({ country = 'DE', keyType = 'ec', ...fields }: IssuerOptions = {}): Promise<Issuer> {
  const key = await generateKey(keyType);
  const certificate = await selfSign(key, {
    subject: `C=${country}, CN=Sample document signer`,
    notBefore: new Date(Date.now() - 800 * DAY * 1000),
    notAfter: new Date(Date.now() + 800 * DAY * 1000),
    ...fields,
  });
  return { country, kid: kidOf(certificate.raw), key, certificate };
}

/** Signs a DCC payload as it is, valid or not. The signature is returned for revoking it. */
export function issue(
  { country, kid, key }: Issuer,
  payload: unknown,
  {
    iss = country,
    iat = toSeconds(Date.now()) - DAY,
    exp = iat + 300 * DAY,
  }: { iss?: string; iat?: number; exp?: number } = {},
): { text: string; signature: Buffer } {
  const isEc = key.asymmetricKeyType === 'ec';
  const header = cbor.encode(new Map<number, unknown>().set(1, isEc ? -7 : -37).set(4, Buffer.from(kid, 'base64')));
  const hcert = new Map([[1, payload]]);
  const claims = cbor.encode(new Map<number, unknown>().set(1, iss).set(6, iat).set(4, exp).set(-260, hcert));
  const signature = sign(
    'sha256',
    cbor.encode(['Signature1', header, Buffer.alloc(0), claims]),
    isEc ? { key, dsaEncoding: 'ieee-p1363' } : { key, padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 32 },
  );
  const cose = cbor.encode(new Tag([header, new Map(), claims, signature], 18));
  return { text: `HC1:${encodeBase45(deflateSync(cose))}`, signature };
}
