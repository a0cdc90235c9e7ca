import { hash, X509Certificate } from 'node:crypto';
import { type Static, Type } from '@sinclair/typebox';
import { InputError, messageOf } from '#shared/errors';
import { signerFromCertificate } from '../../../lists/certificate.js';
import { hasThumbprint } from '../../../lists/formats/gateway.js';
import { jsonAs, type RemoteLoad, type Upstream } from '../upstream.js';
import { openCms } from './cms.js';

const Text = Type.Optional(Type.Union([Type.String(), Type.Null()]));
const Item = Type.Object({
  kid: Type.String(),
  country: Type.String(),
  thumbprint: Text,
  signature: Text,
  rawData: Text,
});
type Item = Static<typeof Item>;

/** A CSCA or upload certificate that the trust anchor has signed. */
interface Anchored {
  country: string;
  certificate: X509Certificate;
}

interface Checked<Value> {
  accepted: Value[];
  refused: string[];
}

/** Gives the content of a CMS, if an upload certificate of that very country signed it. */
export type OpenUpload = (country: string, cms: string, detached?: Buffer) => Buffer;

const listOf = (type: string, { get }: Upstream): Promise<Item[]> =>
  get(`/trustList/${type}`, jsonAs(Type.Array(Item)));

/** A bad item is left out on its own. If all are bad, the fault is the list's or the configuration's. */
function checkEach<Value>(
  type: string,
  items: Item[],
  accept: (item: Item, der: Buffer, cms: string) => Value,
): Checked<Value> {
  const checked: Checked<Value> = { accepted: [], refused: [] };
  for (const item of items) {
    try {
      const der = Buffer.from(item.rawData ?? '', 'base64');
      if (!hasThumbprint(der, item.thumbprint)) throw new InputError('its thumbprint does not match');
      checked.accepted.push(accept(item, der, item.signature ?? ''));
    } catch (error) {
      checked.refused.push(`${type} ${item.kid} of ${item.country}: ${messageOf(error)}`);
    }
  }
  if (items.length && !checked.accepted.length)
    throw new InputError(`every ${type} is refused, such as ${checked.refused[0]}`);
  return checked;
}

const anchored = (type: string, items: Item[], trustAnchor: string | undefined): Checked<Anchored> =>
  checkEach(type, items, ({ country }, der, cms) => {
    if (openCms(cms, der).signer !== trustAnchor) throw new InputError('not signed by the trust anchor');
    return { country, certificate: new X509Certificate(der) };
  });

function uploadsFrom(items: Item[], trustAnchor: string | undefined): { open: OpenUpload; refused: string[] } {
  const { accepted, refused } = anchored('UPLOAD', items, trustAnchor);
  const known = new Set(accepted.map(({ country, certificate }) => `${country} ${certificate.raw.toString('base64')}`));
  const open: OpenUpload = (country, cms, detached) => {
    const { content, signer } = openCms(cms, detached);
    if (!known.has(`${country} ${signer}`)) throw new InputError(`not signed by an upload certificate of ${country}`);
    return content;
  };
  return { open, refused };
}

export const loadUploads = async (upstream: Upstream, trustAnchor: string | undefined) =>
  uploadsFrom(await listOf('UPLOAD', upstream), trustAnchor);

/** Several CSCAs can share a subject, so the name alone settles nothing. */
const isIssuedBy = (signer: X509Certificate, csca: X509Certificate): boolean =>
  signer.issuer === csca.subject && signer.verify(csca.publicKey);

export const loadSigners: RemoteLoad = async ({ source, previous }, upstream) => {
  // Signers first: whatever vouches for one of them is then already on the other two lists.
  const signerItems = await listOf('DSC', upstream);
  const [cscaItems, uploadItems] = await Promise.all([listOf('CSCA', upstream), listOf('UPLOAD', upstream)]);
  const cursor = hash('sha256', JSON.stringify([signerItems, cscaItems, uploadItems]));
  if (previous?.cursor === cursor) return previous;

  const cscas = anchored('CSCA', cscaItems, source.trustAnchor);
  const uploads = uploadsFrom(uploadItems, source.trustAnchor);
  const signers = checkEach('DSC', signerItems, ({ kid, country }, der, cms) => {
    const certificate = new X509Certificate(uploads.open(country, cms, der));
    if (!cscas.accepted.some((csca) => csca.country === country && isIssuedBy(certificate, csca.certificate))) {
      throw new InputError(`not issued by a CSCA of ${country}`);
    }
    return signerFromCertificate(der, { kid, country });
  });
  return { signers: signers.accepted, refused: [cscas, uploads, signers].flatMap(({ refused }) => refused), cursor };
};
