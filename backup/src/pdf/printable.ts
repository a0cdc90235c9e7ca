/** The characters that the font has: Latin, Greek and Cyrillic letters, accents and punctuation. */
const IN_FONT =
  /^(?:[ -~\u00a0-\u024f\u0259\u02b9-\u02bc\u0384-\u03ce\u1e00-\u1ffe\u2010-\u2015\u2018-\u201e\u2026\ufffd]|[\u0300-\u036f]|[\u0400-\u052f])*$/;

/** Twice what a DCC allows for a name. More would not fit the page. */
const MAX_LENGTH = 160;

/** A certificate's text as one line. Undefined if it is empty, or would print as boxes. */
export function toPrintable(text: string | undefined): string | undefined {
  const line = (text ?? '')
    .normalize('NFC')
    .replace(/\p{Cf}/gu, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
  if (!line || !IN_FONT.test(line)) return undefined;
  return line.length > MAX_LENGTH ? `${line.slice(0, MAX_LENGTH)}…` : line;
}
