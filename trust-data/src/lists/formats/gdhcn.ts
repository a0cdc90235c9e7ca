import { countryCode } from '#judging/rules/codes';
import { InputError } from '#shared/errors';
import type { Entry, Format, Signs } from '../format.js';
import { checkProof } from '../json-ld-proof.js';
import { arrayOf, membersOf } from '../members.js';
import { signerFromJwk } from './jwks.js';

/** A verification method, with its codes as `#DCC` or as whole IRIs. */
interface Method {
  id: unknown;
  jwk: unknown;
  domain: unknown[];
  participant: unknown[];
  usage: unknown[];
}

const SECURITY = 'https://w3id.org/security#';
/** Outside production, the names end in `-DEV` or `-UAT`. */
const VALUE_SET = /^https:\/\/smart\.who\.int\/trust\/ValueSet-([A-Za-z]+)(?:-\w+)?\.jsonld$/;
const V2_ID = /:trustlist:(?<domain>[^:#]+):(?<participant>[^:#]+)(?::(?<usage>[^:#]+))?#/;
const V1_ID = /:trustlist:(?<participant>[^:#]+)#/;

const codeOf = (value: unknown): string => String(value).replace(/^.*#/, '').toUpperCase();

/** What a method's member and its id say on one point. */
function codesOf(method: Method, point: 'domain' | 'participant' | 'usage'): string[] {
  const inId = (V2_ID.exec(String(method.id)) ?? V1_ID.exec(String(method.id)))?.groups?.[point];
  const codes = [...method[point], inId].filter((code) => code !== undefined && code !== '-').map(codeOf);
  // Under a wildcard only the member tells, so a method without it may be anything.
  return inId === '-' && !codes.length ? [inId] : codes;
}

/** ICVPs have so far been signed only in a pilot's domain, `PH4H`, which is trusted only where a source says so. */
function formatSignedBy(method: Method, signs: Signs): 'dcc' | 'icvp' | undefined {
  // The list also holds authorities' keys, and keys for other documents. The first version held neither.
  if (!codesOf(method, 'usage').every((code) => code === 'DSC')) return undefined;
  const isIn = (...domains: string[]) => codesOf(method, 'domain').every((code) => domains.includes(code));
  if (signs) return isIn('ICVP', 'PH4H') ? signs : undefined;
  return isIn('DCC') ? 'dcc' : isIn('ICVP') ? 'icvp' : undefined;
}

function toEntry(method: Method, signs: Signs): Entry {
  const jwk = membersOf(method.jwk);
  const kid = jwk.kid ?? String(method.id).split('#')[1];
  const country = countryCode(codesOf(method, 'participant')[0]);
  return { kid, signs, read: () => signerFromJwk({ ...jwk, kid }, { country }) };
}

function entriesOf(methods: Method[], signs: Signs): Entry[] {
  const withKeys = methods.filter(({ id }) => id !== undefined);
  if (methods.length && !withKeys.length) {
    throw new InputError('the DID document only refers to keys: use the one under /trustlist/, not /trustlist-ref/');
  }
  return withKeys.flatMap((method) => {
    const format = formatSignedBy(method, signs);
    return format ? toEntry(method, format === 'dcc' ? undefined : format) : [];
  });
}

function fromDocument(method: unknown): Method {
  const { id, publicKeyJwk, domain, participant, keyusage } = membersOf(method);
  const codes = (value: unknown) => [value ?? []].flat().map((one) => membersOf(one).code ?? one);
  return { id, jwk: publicKeyJwk, domain: codes(domain), participant: codes(participant), usage: codes(keyusage) };
}

function fromNode(node: Record<string, unknown>): Method {
  const valuesOf = (property: string) => arrayOf(node[property] ?? [], property).map(membersOf);
  const codes = (valueSet: string) =>
    Object.keys(node)
      .filter((property) => VALUE_SET.exec(property)?.[1] === valueSet)
      .flatMap(valuesOf)
      .map((value) => value['@id'] ?? value['@value']);
  return {
    id: node['@id'],
    jwk: valuesOf(`${SECURITY}publicKeyJwk`)[0]?.['@value'],
    domain: codes('Domains'),
    participant: codes('Participants'),
    usage: codes('KeyUsage'),
  };
}

/** The DID document of WHO's Global Digital Health Certification Network, in both its versions. */
export const gdhcn: Format = {
  name: "WHO's list",
  matches: ({ json }) => 'verificationMethod' in membersOf(json),
  entries: ({ json }, signs) =>
    entriesOf(arrayOf(membersOf(json).verificationMethod, 'verificationMethod').map(fromDocument), signs),
  async signedContents({ json }, pin, signs) {
    const { nodes, created } = await checkProof(json, pin);
    return {
      entries: entriesOf(
        nodes.map(fromNode).filter(({ jwk }) => jwk),
        signs,
      ),
      issuedAt: created,
    };
  },
};
