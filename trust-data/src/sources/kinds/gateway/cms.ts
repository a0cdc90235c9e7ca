import { constants, createHash, verify, X509Certificate } from 'node:crypto';
import { type AsnType, Constructed, fromBER, OctetString } from 'asn1js';
import { ContentInfo, EncapsulatedContentInfo, SignerInfo } from 'pkijs';
import { InputError } from '#shared/errors';

const ID_DATA = '1.2.840.113549.1.7.1';
const MESSAGE_DIGEST = '1.2.840.113549.1.9.4';
const RSA_PSS = '1.2.840.113549.1.1.10';
const DIGESTS: Record<string, string> = {
  '1.3.14.3.2.26': 'sha1',
  '2.16.840.1.101.3.4.2.1': 'sha256',
  '2.16.840.1.101.3.4.2.2': 'sha384',
  '2.16.840.1.101.3.4.2.3': 'sha512',
};

interface SignedContent {
  content: Buffer;
  /** The certificate that signed, as base64 DER. Whether to trust it is the caller's question. */
  signer: string;
}

/** Verifies base64 CMS over `detached`, or else over the content that it embeds. */
export function openCms(base64: string, detached?: Buffer): SignedContent {
  const { embedded, certificate, signerInfo } = parse(Buffer.from(base64, 'base64'));
  // Some detached signatures embed content too. It is ignored: the signature must cover what the caller holds.
  const content = detached ?? embedded;
  if (!content) throw new InputError('the CMS has no content');
  if (!isSigned(content, signerInfo, certificate)) throw new InputError('the CMS signature does not verify');
  return { content, signer: certificate.raw.toString('base64') };
}

const partsOf = (block: AsnType | undefined): AsnType[] => (block instanceof Constructed ? block.valueBlock.value : []);

/** RFC 5652, 5.1. pkijs's SignedData would decode the certificate at length, and then not give back its bytes. */
function parse(ber: Buffer) {
  try {
    const { contentType, content } = new ContentInfo({ schema: fromBER(ber).result });
    const [_version, _digestAlgorithms, encapsulated, certificateSet, ...rest] = partsOf(content);
    const { eContentType, eContent } = new EncapsulatedContentInfo({ schema: encapsulated });
    const [certificate, ...otherCertificates] = partsOf(certificateSet);
    const [signer, ...otherSigners] = partsOf(rest.at(-1));
    const isData = contentType === ContentInfo.SIGNED_DATA && eContentType === ID_DATA;
    if (isData && certificate && signer && !otherCertificates.length && !otherSigners.length) {
      return {
        embedded: eContent && Buffer.from(eContent.getValue()),
        certificate: new X509Certificate(certificate.valueBeforeDecodeView),
        signerInfo: new SignerInfo({ schema: signer }),
      };
    }
  } catch {
    // The parser's messages name its schemas, which helps no operator.
  }
  throw new InputError('not CMS signed data with one certificate and one signer');
}

/** RFC 5652, 5.4: the signature covers the signed attributes, which hold the digest, or else the content itself. */
function isSigned(content: Buffer, signerInfo: SignerInfo, { publicKey: key }: X509Certificate): boolean {
  const { digestAlgorithm, signatureAlgorithm, signedAttrs, signature } = signerInfo;
  const digest = DIGESTS[digestAlgorithm.algorithmId];
  if (!digest) throw new InputError(`the CMS uses the unknown digest ${digestAlgorithm.algorithmId}`);
  if (signedAttrs) {
    const claimed: unknown = signedAttrs.attributes.find(({ type }) => type === MESSAGE_DIGEST)?.values[0];
    const actual = createHash(digest).update(content).digest();
    if (!(claimed instanceof OctetString && actual.equals(claimed.valueBlock.valueHexView))) return false;
  }
  const padding = signatureAlgorithm.algorithmId === RSA_PSS ? constants.RSA_PKCS1_PSS_PADDING : undefined;
  const signed = signedAttrs ? Buffer.from(signedAttrs.encodedValue) : content;
  return verify(digest, signed, { key, padding }, signature.valueBlock.valueHexView);
}
