import type { QrContent } from '#shared/protocol/messages';

/** Opens a wallet app on the device that shows the QR code, which cannot scan its own screen. */
export const deepLinkOf = (qr: QrContent): string =>
  `dcc://validate?initialize=${encodeURIComponent(Buffer.from(JSON.stringify(qr)).toString('base64'))}`;
