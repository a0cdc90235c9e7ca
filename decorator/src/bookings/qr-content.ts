import type { QrContent } from '#shared/protocol/messages';
import type { Decorator } from '../decorator.js';
import type { QrClaims } from '../tokens.js';

export function qrContentOf({ config, tokens }: Decorator, qrClaims: QrClaims, label: string | undefined): QrContent {
  return {
    protocol: 'DCCVALIDATION',
    protocolVersion: '1.0.0',
    serviceIdentity: tokens.issuer,
    privacyUrl: config.privacyUrl,
    token: tokens.qrToken(qrClaims),
    consent: config.consent,
    subject: label ?? qrClaims.subject,
    serviceProvider: config.name,
  };
}

/** Opens a wallet app on the device that shows the QR code, which cannot scan its own screen. */
export const deepLinkOf = (qr: QrContent): string =>
  `dcc://validate?initialize=${encodeURIComponent(Buffer.from(JSON.stringify(qr)).toString('base64'))}`;
