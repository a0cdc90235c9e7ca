// Codes that travellers may take for a certificate, and that we do not judge. They are refused by name.

/** How a code of each format begins, by the format's name. */
const PATTERNS = {
  'ICAO VDS-NC': /^\{.*"t"\s*:\s*"icao\.(vacc|test)"/s,
  // Its QR code holds a ZIP file, and that a credential in JSON-LD.
  DIVOC: /^PK.{28}certificate\.json|^\{.*(cowin\.gov\.in|divoc\.dev)\\?\/credentials/s,
  'NZ COVID Pass': /^NZCP:\//i,
  OpenID4VP: /^([a-z]+-)?(openid4vp|haip(-vp)?):\/\//i,
};

type UnjudgedFormat = keyof typeof PATTERNS;

/** A `link` points to health data elsewhere, and a `chunk` is one of the several QR codes of a long health card. */
export type Unjudged = UnjudgedFormat | 'link' | 'medication' | 'chunk';

/** A viewer's address may stand before it. */
const LINK = /^(https?:\/\/[^#\s]*#)?[sv]hlink:\//i;
const CHUNK = /^shc:\/\d+\/\d+\//i;

export const isUnjudgedFormat = (name: string): name is UnjudgedFormat => Object.hasOwn(PATTERNS, name);

export const forEachUnjudgedFormat = (sentence: (name: string) => string) =>
  Object.fromEntries(Object.keys(PATTERNS).map((name) => [name, sentence(name)])) as Record<UnjudgedFormat, string>;

/** Tells from a code's start what it is, if it is something that we know and do not judge. */
export function recogniseUnjudged(code: string): Exclude<Unjudged, 'medication'> | undefined {
  const start = code.trimStart().slice(0, 2000);
  if (LINK.test(start)) return 'link';
  if (CHUNK.test(start)) return 'chunk';
  return (Object.keys(PATTERNS) as UnjudgedFormat[]).find((name) => PATTERNS[name].test(start));
}

/** Says in English why there is no certificate among the codes. */
export function whyNoCertificate(codes: readonly string[]): string {
  const found = codes.map(recogniseUnjudged).find(Boolean);
  if (found === 'link') return 'it is only a link to health data (a SMART Health Link), and links are never followed';
  if (found === 'chunk') return "it is a part of a SMART Health Card: give all of the card's QR codes together";
  return found ? `its format is ${found}, which is not judged` : 'no text or QR code begins with HC1: or shc:/';
}
