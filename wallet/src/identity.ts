import type { IdentityDocument, PublicJwk, ServiceEntry, VerificationMethod } from '#identity/document';
import { isObject, parseOrUndefined } from '#shared/json';
import { WalletError } from './errors.js';
import type { Client } from './http.js';
import { hasTexts, isListOf, isText } from './json.js';

const isBase64 = (value: unknown): value is string =>
  isText(value) && value.length % 4 === 0 && /^[A-Za-z0-9+/]+={0,2}$/.test(value);

const isJwk = (jwk: unknown): jwk is PublicJwk =>
  hasTexts(jwk, 'kid') && isListOf(jwk.x5c, isBase64) && jwk.x5c.length > 0;

const isMethod = (method: unknown): method is VerificationMethod =>
  hasTexts(method, 'id') &&
  (!method.publicKeyJwk || isJwk(method.publicKeyJwk)) &&
  isListOf(method.verificationMethods ?? [], isText);

const isService = (service: unknown): service is ServiceEntry => hasTexts(service, 'id', 'type', 'serviceEndpoint');

const itemsOf = (list: unknown): unknown[] => (Array.isArray(list) ? list : []);

/** Entries of a shape that we do not know are passed over, as unknown members are. */
export async function fetchIdentity(client: Client, url: string, pins?: string[]): Promise<Required<IdentityDocument>> {
  const json = parseOrUndefined((await client(url, { pins })).text);
  if (!isObject(json) || !Array.isArray(json.verificationMethod)) {
    throw new WalletError('BAD_ANSWER', `${url} is no identity document`);
  }
  return {
    id: url,
    verificationMethod: itemsOf(json.verificationMethod).filter(isMethod),
    service: itemsOf(json.service).filter(isService),
  };
}
