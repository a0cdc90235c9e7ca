import { consentIn } from '#shared/protocol/consent';
import type { QrContent } from '#shared/protocol/messages';
import type { DecoratorConfig } from '../config.js';
import type { Decorator } from '../decorator.js';
import type { QrClaims } from '../tokens.js';

export function qrContentOf(
  { config, tokens }: Decorator,
  qrClaims: QrClaims,
  language: string,
  label: string | undefined,
): QrContent {
  return {
    protocol: 'DCCVALIDATION',
    protocolVersion: '1.0.0',
    serviceIdentity: tokens.issuer,
    privacyUrl: config.privacyUrl,
    token: tokens.qrToken(qrClaims),
    consent: typeof config.consent === 'string' ? config.consent : consentIn(language, config.consent),
    subject: label ?? qrClaims.subject,
    serviceProvider: config.name,
  };
}

/** For a check-in page, whose language the traveller can change. */
export const consentsOf = ({ consent }: DecoratorConfig): Record<string, string> | undefined =>
  typeof consent === 'string' ? undefined : consent;

/** Opens a wallet app on the device that shows the QR code, which cannot scan its own screen. */
export const deepLinkOf = (qr: QrContent): string =>
  `dcc://validate?initialize=${encodeURIComponent(Buffer.from(JSON.stringify(qr)).toString('base64'))}`;
