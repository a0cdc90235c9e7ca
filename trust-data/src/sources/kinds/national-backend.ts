import { hash, verify } from 'node:crypto';
import { Type } from '@sinclair/typebox';
import type { Signer } from '#judging/signer';
import { InputError, messageOf } from '#shared/errors';
import { signerFromCertificate } from '../../lists/certificate.js';
import { type Copy, mergeCopies } from '../copy.js';
import { readDocument } from '../documents.js';
import type { Answer } from '../http.js';
import type { Load } from './load.js';
import { claimsOf, withoutRule } from './unusable.js';
import { connected, downloadEach, jsonAs, type Upstream } from './upstream.js';

const MAX_SIGNERS = 100_000;
const MAX_CERTIFICATE_BYTES = 2 ** 16;

const Kids = Type.Array(Type.String());
const Hash = Type.String({ pattern: '^[0-9a-f]{64}$' });
const RuleList = Type.Array(Type.Object({ country: Type.String({ pattern: '^[A-Za-z]{2}$' }), hash: Hash }));
const ValueSetList = Type.Array(Type.Object({ hash: Hash }));

const LISTS = {
  rules: (answer: Answer) => jsonAs(RuleList)(answer).map((rule) => `/rules/${rule.country}/${rule.hash}`),
  valuesets: (answer: Answer) => jsonAs(ValueSetList)(answer).map((set) => `/valuesets/${set.hash}`),
};

export const load = connected((load, upstream) => {
  if (load.source.dataType === 'trust') return loadSigners(load, upstream);
  return loadListed(load.source.dataType === 'rules' ? 'rules' : 'valuesets', load, upstream);
});

async function loadSigners({ previous }: Load, upstream: Upstream): Promise<Copy> {
  const resumed = previous?.cursor ? await resume(previous, upstream) : undefined;
  // If a trusted kid has not arrived, the backend has renumbered or relisted it, so all signers are read again.
  return resumed?.refused.length === 0 ? resumed : resume({ signers: previous?.signers, refused: [] }, upstream);
}

async function resume(from: Copy, upstream: Upstream): Promise<Copy> {
  const { signers, unusable, token } = await readStream(from.cursor, upstream);
  // Withdrawals show only here. It is asked last, so that it knows of every certificate that the stream gave.
  const trusted = new Set(await upstream.get('/signercertificateStatus', jsonAs(Kids)));
  const distinct = new Map([...(from.signers ?? []), ...signers].map((signer) => [JSON.stringify(signer), signer]));
  const current = [...distinct.values()].filter(({ kid }) => trusted.has(kid));
  for (const { kid } of current) trusted.delete(kid);
  const refused = [...trusted].map((kid) => `signer ${kid}: ${unusable.get(kid) ?? 'listed, but never sent'}`);
  return { signers: current, refused, cursor: token };
}

async function readStream(start: string | undefined, upstream: Upstream) {
  const signers: Signer[] = [];
  const unusable = new Map<string, string>();
  let token = start;
  for (let count = 0; count < MAX_SIGNERS; count++) {
    const headers = token ? { 'x-resume-token': token } : undefined;
    const options = { headers, allow: [204], maxBytes: MAX_CERTIFICATE_BYTES };
    const next = await upstream.get('/signercertificateUpdate', (answer) => readUpdate(answer, token), options);
    if (!next) return { signers, unusable, token };
    token = next.token;
    try {
      signers.push(signerFromCertificate(next.der, { kid: next.kid }));
    } catch (error) {
      unusable.set(next.kid, messageOf(error));
    }
  }
  throw new InputError(`the backend sends more than ${MAX_SIGNERS} signers`);
}

function readUpdate({ status, header, body }: Answer, lastToken = '-1') {
  if (status === 204) return undefined;
  const [kid, token = ''] = ['x-kid', 'x-resume-token'].map(header);
  if (!kid || !/^\d+$/.test(token)) throw new InputError('X-KID or X-RESUME-TOKEN is missing');
  if (BigInt(token) <= BigInt(lastToken)) throw new InputError('X-RESUME-TOKEN does not advance');
  return { kid, token, der: Buffer.from(body.toString(), 'base64') };
}

/** Rules and value sets come alike: a list of hashes, and each item at a route that ends in its hash. */
async function loadListed(list: keyof typeof LISTS, { source, previous, progress }: Load, { get }: Upstream) {
  const { digest, routes } = await get(`/${list}`, (answer) => ({
    digest: verifiedDigest(answer, source.pinnedKey),
    routes: LISTS[list](answer),
  }));
  if (previous?.cursor === digest) return previous;

  // The list's signature covers each hash. An item's own signature is not renewed when the backend's key changes.
  const download = (route: string) =>
    get(route, ({ body }) => {
      if (!route.endsWith(hash('sha256', body))) throw new InputError('does not match its hash');
      return body;
    });
  const copies: Copy[] = [];
  await downloadEach(routes, progress, download, async (bytes, route) => {
    try {
      copies.push(await readDocument(source, { bytes, shownAs: route }));
    } catch (error) {
      const [, country] = /^\/rules\/(\w+)/.exec(route) ?? [];
      if (!country) throw error;
      copies.push(
        withoutRule(
          country,
          claimsOf(() => bytes),
          messageOf(error),
        ),
      );
    }
  });
  return { ...mergeCopies(copies), cursor: digest };
}

function verifiedDigest({ body, header }: Answer, pinnedKey: string | undefined): string {
  const digest = hash('sha256', body);
  if (!pinnedKey) return digest;
  const signature = header('x-signature');
  if (!signature) throw new InputError('not signed, although a key is pinned');
  // What is signed is the digest's hex text, not the body.
  if (!verify('sha256', Buffer.from(digest), pinnedKey, Buffer.from(signature, 'base64'))) {
    throw new InputError('not signed by the pinned key');
  }
  return digest;
}
