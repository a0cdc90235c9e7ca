import { toBase64 } from '#certificates/bytes';
import { type IdentityDocument, keysNamed, nameOf, type PublicJwk } from '#identity/document';
import type { Submission } from '#shared/protocol/messages';
import { utf8 } from './bytes.js';
import { SCHEMES, type Scheme } from './encryption.js';
import { WalletError } from './errors.js';
import type { Client } from './http.js';
import { fetchIdentity } from './identity.js';
import type { ListedService } from './provider.js';
import { importKey } from './public-key.js';
import { type Access, type Judgement, verifyResultToken } from './tokens.js';
import type { WalletKey } from './wallet-key.js';

interface Recipient {
  scheme: Scheme;
  kid: string;
  key: CryptoKey;
}

type Submit = (certificate: string, access: Access, walletKey: WalletKey) => Promise<Judgement>;

/** Fetches the service's keys, and gives the function that sends it a certificate. */
export async function discoverService(client: Client, service: ListedService): Promise<Submit> {
  const { url, pins } = service;
  const document = await fetchIdentity(client, url, pins);
  const { scheme, kid, key } = await findRecipient(client, service, document);

  return async (certificate, access, walletKey) => {
    const { dcc, encKey } = await scheme.encrypt(key, utf8(certificate), access);
    const signature = await walletKey.sign(dcc);
    const body: Submission = {
      kid,
      dcc: toBase64(dcc),
      encKey: toBase64(encKey),
      encScheme: scheme.name,
      ...signature,
    };
    const { text } = await client(access.claims.aud, { pins, token: access.token, body, accept: 'application/jwt' });
    return verifyResultToken(text.trim(), keysNamed(document, 'ValidationServiceSignKey'), access, url);
  };
}

async function findRecipient(client: Client, service: ListedService, document: IdentityDocument): Promise<Recipient> {
  for (const scheme of SCHEMES) {
    const entry = document.verificationMethod.find(({ id }) => nameOf(id).endsWith(`EncScheme-${scheme.name}`));
    for (const id of entry?.verificationMethods ?? []) {
      const jwk = keyWithId(document, id) ?? (await fetchKey(client, service, id));
      const key = jwk && (await importKey(jwk, scheme.alg).catch(() => undefined));
      if (jwk && key) return { scheme, kid: jwk.kid, key };
    }
  }
  throw new WalletError('BAD_ANSWER', `${service.url} offers no encryption that this wallet can use`);
}

const keyWithId = (document: IdentityDocument, id: string): PublicJwk | undefined =>
  document.verificationMethod.find((method) => method.id === id)?.publicKeyJwk;

/** ECDH keys stand in a document of their own, where older wallets do not mistake them for RSA keys. */
async function fetchKey(client: Client, { url, pins }: ListedService, id: string): Promise<PublicJwk | undefined> {
  if (!id.startsWith(`${url}/`)) return undefined;
  return keyWithId(await fetchIdentity(client, id.replace(/#.*/, ''), pins), id);
}
