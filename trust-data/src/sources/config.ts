import { type Static, type TProperties, Type } from '@sinclair/typebox';

const path = (description: string) => Type.String({ minLength: 1, description });
const url = (description: string, scheme = 'https?') => Type.String({ pattern: `^${scheme}://`, description });
const only = <Properties extends TProperties>(properties: Properties) =>
  Type.Object(properties, { additionalProperties: false });

const ca = Type.Optional(path("A PEM file of the authorities to accept for the server's TLS certificate."));
const trustList = {
  signs: Type.Optional(Type.Literal('icvp', { description: "The list's signers sign WHO's ICVP, and no DCCs." })),
  pinnedKey: Type.Optional(path('A file with the public key or certificate that must have signed the trust list.')),
  contexts: Type.Optional(
    Type.Record(Type.String(), path('A file with that context.'), {
      description: "The JSON-LD contexts that a DID document's proof needs, by URL. They are never fetched.",
    }),
  ),
};

/** Where trust data comes from. */
export const Source = Type.Union([
  path('A file, a folder read recursively, or the http(s) URL of a file.'),
  only({ path: path('A file, or a folder read recursively.'), ...trustList }),
  only({ url: url('The URL of a file.'), ...trustList, ca }),
  only({
    nationalBackend: url('The base URL of a national backend, for signers, rules or value sets.'),
    pinnedKey: Type.Optional(path('A file with the public key that must have signed the rules and value sets.')),
    ca,
  }),
  only({
    gateway: url('The base URL of a DCC gateway.', 'https'),
    clientCertificate: path('A PEM file with the AUTHENTICATION certificate that the gateway knows.'),
    clientKey: path('A PEM file with its private key.'),
    trustAnchor: path("A file with the certificate of the gateway's trust anchor."),
    ca,
  }),
  only({ revocationService: url('The base URL of a revocation distribution service.'), ca }),
]);
export type Source = Static<typeof Source>;

/** The part of the service's configuration that says what to trust. */
export interface SourcesConfig {
  /** The configuration file's folder. Every path here is relative to it. */
  folder: string;
  trust: Source[];
  rules: Source[];
  valueSets: Source[];
  revocations: Source[];
  providers: { identity: string; rules: Source[] }[];
  unrestricted: string[];
  refreshSeconds: number;
  maxStaleSeconds: number;
  dataDir: string;
}
