// Tells where an `HC1:` text ends, and undoes its wrapping. Base45 has the space, the full stop and the capitals among
// its characters, so looks do not tell. What does is the checksum of the zlib stream that it encodes.
import { decodeBase45 } from '#certificates/hcert/base45';
import { MAX_INFLATED_BYTES } from '#certificates/limits';
import { inflate } from '#inflate';
import { linesOf } from '#shared/text';
import { isCertificate } from './prefix.js';

const PREFIX = 'HC1:';
const BASE45_RUN = /^[0-9A-Z $%*+./:-]*/;
/** Before a space, at the end, or before the punctuation that closes a sentence. */
const POSSIBLE_END = /(?= |[$%*+./:-]{0,3}( |$))/g;
/** Indentation, and the marks with which a reply quotes. */
const LINE_START = /^[\s>|]+/;
/** What a line break may stand for: wrapping drops the spaces at which it breaks. */
const GAPS = ['', ' ', '  '];
const MAX_JOINS = 2000;
/** No certificate is this short, so a shorter line was wrapped by a mail program or an editor. */
const WRAPPED_BELOW = 200;

/** The certificate at the start of `text`, if it is all there. */
export function wholeCertificate(text: string): string | undefined {
  if (!text.startsWith(PREFIX)) return undefined;
  const [first = '', ...others] = linesOf(text.slice(PREFIX.length));
  const lines = [first, ...others.map((line) => line.replace(LINE_START, '')).filter(Boolean)];
  let joinsLeft = MAX_JOINS;

  function extend(start: string, index: number): string | undefined {
    const line = lines[index]?.trimEnd();
    if (line === undefined) return undefined;
    const run = BASE45_RUN.exec(line)?.[0] ?? '';
    for (const gap of GAPS) {
      if (joinsLeft-- <= 0) return undefined;
      for (const { index: end } of run.matchAll(POSSIBLE_END)) {
        const candidate = start + gap + run.slice(0, end);
        if (isWhole(candidate)) return candidate;
      }
      const joined = start + gap + run;
      const whole = run === line && mayGoOn(joined) && extend(joined, index + 1);
      if (whole) return whole;
      // A zlib stream never begins with a space.
      if (!start) return undefined;
    }
    return undefined;
  }

  const whole = extend('', 0);
  return whole && PREFIX + whole;
}

function isWhole(base45: string): boolean {
  const bytes = decodeBase45(base45);
  return Boolean(bytes && inflate(bytes, MAX_INFLATED_BYTES));
}

/** With a wrong gap, the groups of three characters are out of step, and soon one of them is out of range. */
const mayGoOn = (base45: string): boolean =>
  Boolean(decodeBase45(base45.slice(0, base45.length - (base45.length % 3))));

/** The first line of `text`, with those that seem to continue it. */
export function damagedCertificate(text: string): string {
  const [first = '', ...others] = linesOf(text);
  if (first.length >= WRAPPED_BELOW) return first.trim();
  const end = others.findIndex((line) => !line || BASE45_RUN.exec(line)?.[0] !== line || isCertificate(line));
  return (first + others.slice(0, end < 0 ? undefined : end).join('')).trim();
}
