// Masks a decoded payload, be it from CBOR or from JSON.
import type { Json } from '#shared/json';
import { maskIdentifier, maskText } from './mask-text.js';
import type { Members, Rule } from './members.js';
import { Secrets } from './secrets.js';

/** Deeper JSON could overflow the stack. No certificate goes half as deep. */
const MAX_DEPTH = 32;
const BIRTH_YEAR = /^(19|20)\d\d(?=$|\D|\d{4}$)/;
/** A unique certificate identifier up to its country: an optional prefix, a version and two letters. */
const UVCI_START = /^(urn:uvci:)?v?\d\d?[:/]?[a-z]{2}[:/]?/i;
/** The rest of an identifier often has words such as `VACC`, which a label may share by chance. */
const UVCI_PARTS = /[\p{L}\p{N}]{7,}/gu;
const MEMBER_NAME = /^_?[a-z][A-Za-z_]{0,30}$/;
const CLAIM_NUMBER = /^-?\d{1,3}$/;

export function mask(claims: unknown, members: Members): Json {
  const secrets = new Secrets();
  // The first pass only learns what is masked, so that the order of the members does not matter.
  maskValue(claims, members, secrets, 0);
  return maskValue(claims, members, secrets, 0);
}

function maskValue(value: unknown, rule: Rule, secrets: Secrets, depth: number): Json {
  if (value === null || value === undefined || depth > MAX_DEPTH) return null;
  if (value instanceof Uint8Array) {
    secrets.add(new TextDecoder().decode(value));
    return `(${value.length} bytes)`;
  }
  if (Array.isArray(value)) return value.map((item) => maskValue(item, rule, secrets, depth + 1));
  if (typeof value === 'object') {
    const members = typeof rule === 'object' && !(rule instanceof RegExp || rule instanceof Set) ? rule : {};
    return maskMap(value instanceof Map ? [...value] : Object.entries(value), members, secrets, depth);
  }

  const text = String(value);
  if (rule instanceof Set ? rule.has(text) : rule instanceof RegExp && rule.test(text) && !secrets.areIn(text)) {
    return value as Json;
  }
  const masked = hide(text, rule, secrets);
  // A number stays a number, as the wrong type may be the very fault.
  return typeof value === 'number' && Number.isFinite(Number(masked)) ? Number(masked) : masked;
}

function hide(text: string, rule: Rule, secrets: Secrets): string {
  if (rule === 'uvci') {
    const start = UVCI_START.exec(text)?.[0] ?? '';
    const rest = text.slice(start.length);
    for (const part of [rest.replace(/[^\p{L}\p{N}]/gu, ''), ...(rest.match(UVCI_PARTS) ?? [])]) secrets.add(part);
    return start + maskIdentifier(rest);
  }
  // A label that is masked for repeating a name adds nothing new, and its other words are harmless.
  const onlyRepeatsSecret = rule instanceof RegExp && rule.test(text);
  if (!onlyRepeatsSecret && rule !== 'masked') secrets.add(text);
  if (rule !== 'birth date') return maskText(text);
  secrets.addDate(text);
  const year = BIRTH_YEAR.exec(text)?.[0] ?? '';
  return year + maskText(text.slice(year.length));
}

function maskMap(entries: [unknown, unknown][], members: Members, secrets: Secrets, depth: number): Json {
  // An unknown member's name can itself be data. It is shown only if it looks like a member's and stands beside known ones.
  const hasKnownMember = entries.some(([key]) => Object.hasOwn(members, String(key)));
  const isHarmless = (name: string) =>
    CLAIM_NUMBER.test(name) || (hasKnownMember && MEMBER_NAME.test(name) && !secrets.areIn(name));

  const masked = new Map<string, Json>();
  for (const [index, [key, value]] of entries.entries()) {
    const name = String(key);
    const rule = Object.hasOwn(members, name) ? members[name] : undefined;
    const shown = rule || isHarmless(name) ? name : maskText(name);
    masked.set(
      masked.has(shown) ? `${shown}#${index}` : shown,
      maskValue(value, rule ?? 'personal', secrets, depth + 1),
    );
  }
  return Object.fromEntries(masked);
}
