import { countryCode } from '#judging/rules/codes';
import { InputError } from '#shared/errors';
import type { Entry, Format } from '../format.js';
import { provenNodes } from '../json-ld-proof.js';
import { arrayOf, membersOf } from '../members.js';
import { signerFromJwk } from './jwks.js';

/** A verification method, with its codes as `#DCC` or as whole IRIs. */
interface Method {
  id: unknown;
  jwk: unknown;
  domain: unknown;
  participant: unknown;
  usage: unknown;
}

const SECURITY = 'https://w3id.org/security#';
const VALUE_SET = 'https://smart.who.int/trust/ValueSet-';
const V2_ID = /:trustlist:(?<domain>[^:#]+):(?<participant>[^:#]+)(?::(?<usage>[^:#]+))?#/;
const V1_ID = /:trustlist:(?<participant>[^:#]+)#/;

const codeOf = (value: unknown): string => String(value).replace(/^.*#/, '').toUpperCase();

/** What a method's member and its id say on one point, wildcards aside. */
function codesOf(method: Method, point: 'domain' | 'participant' | 'usage'): string[] {
  const inId = (V2_ID.exec(String(method.id)) ?? V1_ID.exec(String(method.id)))?.groups?.[point];
  return [method[point], inId].filter((code) => code !== undefined && code !== '-').map(codeOf);
}

/** The list also holds authorities' keys, and keys for other documents. The first version held neither. */
const isDccSigner = (method: Method): boolean =>
  codesOf(method, 'domain').every((code) => code === 'DCC') && codesOf(method, 'usage').every((code) => code === 'DSC');

function toEntry(method: Method): Entry {
  const jwk = membersOf(method.jwk);
  const kid = jwk.kid ?? String(method.id).split('#')[1];
  const country = countryCode(codesOf(method, 'participant')[0]);
  return { kid, read: () => signerFromJwk({ ...jwk, kid }, { country }) };
}

function entriesOf(methods: Method[]): Entry[] {
  const withKeys = methods.filter(({ id }) => id !== undefined);
  if (methods.length && !withKeys.length) {
    throw new InputError('the DID document only refers to keys: use the one under /trustlist/, not /trustlist-ref/');
  }
  return withKeys.filter(isDccSigner).map(toEntry);
}

function fromDocument(method: unknown): Method {
  const { id, publicKeyJwk, domain, participant, keyusage } = membersOf(method);
  const code = (value: unknown) => membersOf(value).code ?? value ?? undefined;
  return { id, jwk: publicKeyJwk, domain: code(domain), participant: code(participant), usage: code(keyusage) };
}

function fromNode(node: Record<string, unknown>): Method {
  const first = (property: string) => membersOf(arrayOf(node[property] ?? [], property)[0]);
  return {
    id: node['@id'],
    jwk: first(`${SECURITY}publicKeyJwk`)['@value'],
    domain: first(`${VALUE_SET}Domains.jsonld`)['@id'],
    participant: first(`${VALUE_SET}Participants.jsonld`)['@id'],
    usage: first(`${VALUE_SET}KeyUsage.jsonld`)['@id'],
  };
}

/** The DID document of WHO's Global Digital Health Certification Network, in both its versions. */
export const gdhcn: Format = {
  name: "WHO's list",
  matches: ({ json }) => 'verificationMethod' in membersOf(json),
  entries: ({ json }) => entriesOf(arrayOf(membersOf(json).verificationMethod, 'verificationMethod').map(fromDocument)),
  async signedEntries({ json }, pin) {
    const methods = (await provenNodes(json, pin)).map(fromNode);
    return entriesOf(methods.filter(({ jwk }) => jwk));
  },
};
