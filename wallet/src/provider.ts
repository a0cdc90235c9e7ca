import { type IdentityDocument, keysNamed } from '#identity/document';
import type { QrContent } from '#shared/protocol/messages';
import { type AllowedService, allowedPins } from './allow-lists.js';
import { type Bytes, fromBase64 } from './bytes.js';
import { WalletError } from './errors.js';
import { type Client, secureUrl } from './http.js';
import { fetchIdentity } from './identity.js';
import { certificateOf } from './public-key.js';
import { type Access, verifyAccessToken } from './tokens.js';

/** A validation service that the provider works with. */
export interface ListedService {
  id: string;
  name: string;
  url: string;
  pins: string[];
}

export interface AccessRequest {
  /** Any booking of this provider, since a party's check-ins share one discovery. */
  qr: QrContent;
  /** The language for the reasons, in place of the booking's. */
  language?: string | undefined;
}

/** The provider's decorator, as its identity document describes it. */
export class Provider {
  static async discover(client: Client, qr: QrContent): Promise<Provider> {
    return new Provider(client, qr, await fetchIdentity(client, qr.serviceIdentity));
  }

  private constructor(
    private readonly client: Client,
    private readonly qr: QrContent,
    private readonly document: Required<IdentityDocument>,
  ) {}

  /** With an allow list, a service keeps only the pins that are on it, and is left out if none is. */
  async services(allowed: readonly AllowedService[] | undefined): Promise<[ListedService, ...ListedService[]]> {
    const listedPins = this.pins('ValidationServiceKey');
    const entries = this.document.service.filter(({ type }) => type === 'ValidationService');
    const services: ListedService[] = [];
    for (const { id, name, serviceEndpoint } of entries) {
      const url = secureUrl(serviceEndpoint, this.qr.serviceIdentity);
      const pins = allowed ? await allowedPins(url, listedPins, allowed) : listedPins;
      if (allowed && !pins.length) continue;
      services.push({ id, name: String(name || url.host), url: serviceEndpoint.replace(/\/$/, ''), pins });
    }
    const [first, ...others] = services;
    if (first) return [first, ...others];
    if (!entries.length) throw new WalletError('BAD_ANSWER', `${this.document.id} lists no ValidationService`);
    const urls = entries.map(({ serviceEndpoint }) => serviceEndpoint).join(', ');
    throw new WalletError('SERVICE_NOT_ALLOWED', `the allow list does not have the host and certificate of ${urls}`);
  }

  async requestAccess(service: ListedService, pubKey: string, { qr, language }: AccessRequest): Promise<Access> {
    const url = new URL(this.endpoint('AccessTokenService'));
    // The EU's decorator refuses unknown members in the body, but ignores the query.
    if (language) url.searchParams.set('lang', language);
    const { text, headers } = await this.client(url.href, {
      pins: this.pins('AccessTokenServiceKey'),
      token: qr.token,
      body: { service: service.id, pubKey },
      accept: 'application/jwt',
    });
    const token = text.trim();
    const keys = keysNamed(this.document, 'AccessTokenSignKey');
    const claims = await verifyAccessToken(token, keys, qr, service.url);
    return { token, claims, nonce: nonceOf(headers), provider: this.qr.serviceIdentity };
  }

  async cancel(qr: QrContent): Promise<void> {
    const pins = [...this.pins('CancellationServiceKey'), ...this.pins('AccessTokenServiceKey')];
    await this.client(this.endpoint('CancellationService'), { pins, token: qr.token, accept: '*/*' });
  }

  private endpoint(type: string): string {
    const entry = this.document.service.find((service) => service.type === type);
    if (!entry) throw new WalletError('BAD_ANSWER', `${this.document.id} lists no ${type}`);
    return secureUrl(entry.serviceEndpoint, this.qr.serviceIdentity).href;
  }

  private pins(name: string): string[] {
    return keysNamed(this.document, name).map(certificateOf);
  }
}

function nonceOf(headers: Headers): Bytes {
  const nonce = headers.get('x-nonce') ?? '';
  if (/^[\w+/-]{22}(==)?$/.test(nonce)) return fromBase64(nonce);
  throw new WalletError('BAD_ANSWER', 'the access token came without an x-nonce of 16 bytes');
}
