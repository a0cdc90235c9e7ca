import type { ProofType } from '#certificates/credential';
import { InputError } from '#shared/errors';
import { isObject, type Json, type JsonObject } from '#shared/json';
import { parseTime } from '#shared/protocol/time';
import { printable } from '#shared/text';
import { countryCode, regionCode } from './codes.js';
import { MAX_STEPS, stepsOf } from './cost.js';
import { valueSetsIn } from './value-sets.js';

export type Version = [major: number, minor: number, patch: number];

export function parseVersion(text: string): Version | undefined {
  const [, major, minor = 0, patch = 0] = /^(\d{1,9})(?:\.(\d{1,9})(?:\.(\d{1,9}))?)?$/.exec(text) ?? [];
  return major === undefined ? undefined : [Number(major), Number(minor), Number(patch)];
}

export const compareVersions = (a: Version, b: Version): number => a[0] - b[0] || a[1] - b[1] || a[2] - b[2];

/** A business rule. Plain data, so that it can be kept in `dataDir` as it is. */
export interface Rule {
  identifier: string;
  version: Version;
  type: 'Acceptance' | 'Invalidation';
  /** Only a provider's own rule has a category. A national rule always has a country. */
  category?: string;
  country?: string;
  region?: string;
  /** Absent from a general rule. */
  entryType?: ProofType;
  /** Seconds. The end is not included. */
  validFrom: number;
  validTo: number;
  schemaVersion: Version;
  engine: string;
  logic: Json;
  /** The ids of the value sets that the logic reads. */
  valueSets: string[];
  descriptions: { lang: string; desc: string }[];
}

type RuleKind = 'national' | 'provider';

const TYPES = ['Acceptance', 'Invalidation'] as const;
const CERTIFICATE_TYPES = [
  { name: 'General' },
  { name: 'Vaccination', entryType: 'v' },
  { name: 'Test', entryType: 't' },
  { name: 'Recovery', entryType: 'r' },
] as { name: string; entryType?: ProofType }[];

/** Reads a rule, or an array of rules, in the gateway's format. */
export function readRules(json: unknown, kind: RuleKind): Rule[] {
  return (Array.isArray(json) ? json : [json]).map((rule: unknown, at) => {
    if (!isObject(rule)) throw new InputError(`rule ${at + 1} must be a JSON object`);
    return readRule(rule, kind, typeof rule.Identifier === 'string' ? rule.Identifier : String(at + 1));
  });
}

function readRule(rule: JsonObject, kind: RuleKind, name: string): Rule {
  function refuse(member: string, expected: string): never {
    throw new InputError(`rule ${printable(name.slice(0, 80))}: ${member} must be ${expected}`);
  }
  function read<T>(member: string, expected: string, parse: (text: string) => T | undefined): T {
    const value = rule[member];
    return (typeof value === 'string' ? parse(value.trim()) : undefined) ?? refuse(member, expected);
  }
  const has = (member: string) => (rule[member] ?? '') !== '';
  const text = (member: string) => read(member, 'text', (value) => value || undefined);
  const time = (member: string) => read(member, 'a time with an offset, like 2021-07-01T00:00:00Z', parseTime);
  const version = (member: string) => read(member, 'a version, like 1.0.0', parseVersion);

  const identifier = text('Identifier');
  const { entryType } = read('CertificateType', 'General, Vaccination, Test or Recovery', (value) =>
    CERTIFICATE_TYPES.find((type) => sameWord(type.name, value)),
  );
  const logic = readLogic(rule.Logic) ?? refuse('Logic', 'an expression');
  const descriptions = readDescriptions(rule.Description ?? []) ?? refuse('Description', 'a list of {lang, desc}');
  if (kind === 'provider' && stepsOf({ logic, descriptions }) > MAX_STEPS) {
    refuse('Logic', `simpler: it could take more than ${MAX_STEPS} steps, the limit for a provider's rules`);
  }
  const country = kind === 'provider' ? countryCode(rule.Country) : read('Country', 'a two-letter code', countryCode);
  return {
    identifier,
    version: version('Version'),
    type: read('Type', TYPES.join(' or '), (value) => TYPES.find((type) => sameWord(type, value))),
    ...(kind === 'provider' && { category: text('Category') }),
    ...(country && { country }),
    ...(has('Region') && { region: read('Region', 'a code, like NH', regionCode) }),
    ...(entryType && { entryType }),
    validFrom: time('ValidFrom'),
    validTo: time('ValidTo'),
    schemaVersion: version('SchemaVersion'),
    // The gateway accepts an empty one. Like any unknown engine, it makes the rule give CHK.
    engine: read('Engine', 'text', (value) => (value || kind === 'national' ? value.toUpperCase() : undefined)),
    logic,
    valueSets: valueSetsIn(logic),
    descriptions,
  };
}

const sameWord = (a: string, b: string) => a.toLowerCase() === b.toLowerCase();

/** Logic that was pasted as a string would count as true for everyone. */
const readLogic = (logic: Json | undefined) => (isObject(logic) || typeof logic === 'boolean' ? logic : undefined);

function readDescriptions(list: Json): Rule['descriptions'] | undefined {
  if (!Array.isArray(list)) return undefined;
  const descriptions = list
    .filter(isObject)
    .flatMap(({ lang, desc }) => (typeof lang === 'string' && typeof desc === 'string' ? [{ lang, desc }] : []));
  return descriptions.length === list.length ? descriptions : undefined;
}

const RULE_MEMBER = /^(Identifier|[Ll]ogic|[Ee]ngine|[Cc]ertificateType)$/;

/** Whether JSON in a folder of rules has no member of a rule. One that is damaged or wrapped must not be skipped. */
export function isPlainlyNoRule(json: unknown): boolean {
  const isEmptyListOfRules = Array.isArray(json) && json.length === 0;
  return !isEmptyListOfRules && !hasRuleMember(json, 4);
}

function hasRuleMember(json: unknown, levels: number): boolean {
  if (typeof json !== 'object' || json === null || levels === 0) return false;
  return Object.entries(json).some(([name, value]) => RULE_MEMBER.test(name) || hasRuleMember(value, levels - 1));
}
