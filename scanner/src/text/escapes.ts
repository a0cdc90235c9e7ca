// These undo the escapes that base45's characters get. They take part of a document, and leave alone what they do not know.

const fromHex = (_escape: string, digits: string): string => String.fromCharCode(Number.parseInt(digits, 16));

export const unescapeJson = (text: string): string =>
  text
    .replace(/\\+u([0-9a-f]{4})/gi, fromHex)
    .replace(/\\+[rn]/g, '\n')
    .replace(/\\+\//g, '/');

/** A mail program may have wrapped the link, even in the middle of an escape. */
export const unescapeUrl = (text: string): string =>
  text.replace(/%([0-9a-f]?)[\r\n][\s>]*/gi, '%$1').replace(/%([0-9a-f]{2})/gi, fromHex);

export const unescapeHtml = (text: string): string =>
  text
    .replace(/<\/?(wbr|span)\b[^<>]*>/gi, '')
    .replace(/<[^<>]*>/g, '\n')
    .replace(/&#x([0-9a-f]+);/gi, fromHex)
    .replace(/&#(\d+);/g, (_escape, digits: string) => String.fromCharCode(Number(digits)))
    .replace(/&nbsp;|\u00a0/g, ' ');
