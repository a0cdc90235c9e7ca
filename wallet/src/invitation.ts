import { isObject, parseOrUndefined } from '#shared/json';
import type { QrContent } from '#shared/protocol/messages';
import { fromBase64 } from './bytes.js';
import { WalletError } from './errors.js';
import { secureUrl } from './http.js';
import { hasTexts } from './json.js';

/** A deep link that names where the QR content is, instead of holding it. */
interface LinkToContent {
  url: string;
  key: string | undefined;
}

const TEXTS = ['protocolVersion', 'serviceIdentity', 'privacyUrl', 'token', 'consent', 'subject', 'serviceProvider'];
const DEEP_LINK = /^dcc:\/\/validate\/?\?/i;

/** Whether a scanned code is meant for a wallet's check-in, well formed or not. */
export function isInvitation(text: string): boolean {
  const json = parseOrUndefined(text.trim());
  return DEEP_LINK.test(text.trim()) || (isObject(json) && json.protocol === 'DCCVALIDATION');
}

/** Reads a scanned QR code, or a deep link in either form (guidelines, 3.9.4). */
export function readInvitation(invitation: string | QrContent): QrContent | LinkToContent {
  if (typeof invitation !== 'string') return toQrContent(invitation);
  const text = invitation.trim();
  if (!DEEP_LINK.test(text)) return toQrContent(parseOrUndefined(text));

  // A `+` that was not escaped is part of the base64 or the key, never a space.
  const query = new URLSearchParams(text.replace(DEEP_LINK, '').replaceAll('+', '%2B'));
  const value = query.get('initialize') ?? '';
  if (!value.includes(':')) return toQrContent(decode(value));
  return { url: secureUrl(value).href, key: query.get('auth') ?? undefined };
}

function decode(base64: string): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(fromBase64(base64)));
  } catch {
    return undefined;
  }
}

export function toQrContent(json: unknown): QrContent {
  if (!isObject(json) || json.protocol !== 'DCCVALIDATION') {
    throw new WalletError('NOT_A_CHECK_IN', "this is neither a check-in's QR content nor a dcc://validate link");
  }
  const missing = TEXTS.find((name) => !hasTexts(json, name) || !json[name]);
  if (missing) throw new WalletError('NOT_A_CHECK_IN', `the QR content lacks "${missing}"`);
  const qr = json as QrContent;
  if (!/^1(\.|$)/.test(qr.protocolVersion)) {
    throw new WalletError('NOT_A_CHECK_IN', 'the QR content is for a protocol version other than 1');
  }
  secureUrl(qr.serviceIdentity);
  return qr;
}
