// Finds SMART Health Cards in text, as digits or as a JWS, and undoes their wrapping.
import { isHealthCard, toJws } from '#certificates/shc/carriers';
import { ScanError } from '../errors.js';
import { MAX_CODES } from '../limits.js';

/** JSON may escape the slashes, and a link the colon as well. */
const SLASH = String.raw`(?:\\*/|%2f)`;
const NUMERIC = new RegExp(String.raw`shc(?::|%3a)${SLASH}(?:(\d{1,3})${SLASH}(\d{1,3})${SLASH})?(?=\d)`, 'gi');
/** A health card's header has the same three members whoever writes it, so it is never much shorter or longer. */
const JWS = /(?<![\w-])(?=e[wy][\w-]{10}[\w\s>|-]{10,300}\.)/g;

/** A line break, with the indentation or the quoting marks behind it. */
const LINE_BREAK = /[^\S\r\n]*(?:\r\n?|\n)[^\S\r\n]*(?:[>|][^\S\r\n]*)*/y;
const DIGITS = /\d*/y;
const JWS_CHARACTERS = /[\w.-]*/y;
/** An ES256 signature has 86 characters, which tells where a card ends. */
const WHOLE = /^[\w-]+\.[\w-]+\.[\w-]{86}(?![\w-])/;

/** A card that is wrapped over more lines than this is not put together. */
const MAX_LINES = 400;
/** A prefix with fewer digits than this is only being talked about. */
const MIN_DIGITS = 20;

/** Chunks are given as they are. A damaged card is given too, so that it is refused with a reason. */
export function findHealthCards(text: string): string[] {
  const found = new Set<string>();
  let count = 0;
  const admit = () => {
    if (++count > 3 * MAX_CODES) throw new ScanError('TOO_MANY_CODES');
  };
  for (const { 0: prefix, 1: number, 2: chunks, index } of text.matchAll(NUMERIC)) {
    admit();
    const digits = unwrap(text, index + prefix.length, DIGITS, (run) => WHOLE.test(toJws(`shc:/${run}`) ?? ''));
    if (number) found.add(`shc:/${number}/${chunks}/${digits}`);
    else if (digits.length >= MIN_DIGITS) found.add(`shc:/${digits}`);
  }
  for (const { index } of text.matchAll(JWS)) {
    const header = text.slice(index, index + 320).replace(/[\s>|]/g, '');
    if (!isHealthCard(header)) continue;
    admit();
    const jws = unwrap(text, index, JWS_CHARACTERS, (run) => WHOLE.test(run));
    found.add(WHOLE.exec(jws)?.[0] ?? jws);
  }
  return [...found];
}

/** Reads a run of characters, and goes on over line breaks while the card is not whole and the lines look like more of it. */
function unwrap(text: string, start: number, characters: RegExp, isWhole: (run: string) => boolean): string {
  const matchAt = (pattern: RegExp, at: number) => Object.assign(pattern, { lastIndex: at }).exec(text)?.[0] ?? '';
  let run = matchAt(characters, start);
  for (let at = start + run.length, lines = 1; lines < MAX_LINES && !isWhole(run); lines++) {
    const lineBreak = matchAt(LINE_BREAK, at);
    const next = lineBreak && matchAt(characters, at + lineBreak.length);
    at += lineBreak.length + next.length;
    const fillsLine = at === text.length || matchAt(LINE_BREAK, at) !== '';
    if (!next || isHealthCard(next) || !(fillsLine || isWhole(run + next))) break;
    run += next;
  }
  return run;
}
