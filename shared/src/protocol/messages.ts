import { type Static, Type } from '@sinclair/typebox';
import { nullable } from './conditions.js';

export const MAX_SUBJECT_LENGTH = 200;

/** A booking's id. It becomes a segment of URLs, where `.` and `..` would mean another path. */
export const Subject = Type.String({ minLength: 1, maxLength: MAX_SUBJECT_LENGTH, pattern: '^(?!\\.\\.?$)' });

/** What a wallet scans. */
export const QrContent = Type.Object({
  protocol: Type.Literal('DCCVALIDATION'),
  protocolVersion: Type.String(),
  serviceIdentity: Type.String({ description: "The URL of the decorator's identity document" }),
  privacyUrl: Type.String(),
  token: Type.String({ description: 'The QR token' }),
  consent: Type.String(),
  subject: Type.String({ description: 'Shown to the traveller' }),
  serviceProvider: Type.String(),
});
export type QrContent = Static<typeof QrContent>;

/** What the check-in page learns about its booking, from `GET /check-in/booking` with the QR token. */
export const CheckInBooking = Type.Object({
  qr: QrContent,
  deepLink: Type.String(),
  language: Type.String(),
  consents: Type.Optional(
    Type.Record(Type.String(), Type.String(), { description: 'The consent text by language, if there are several' }),
  ),
  returnUrl: Type.Optional(Type.String()),
});
export type CheckInBooking = Static<typeof CheckInBooking>;

/** The body of `POST /token`. */
export const TokenRequest = Type.Object({
  service: Type.String({ description: 'The id of a ValidationService in the identity document' }),
  pubKey: Type.String({ description: 'SPKI as base64 or PEM: P-256, or RSA of 2048 to 4096 bits' }),
});
export type TokenRequest = Static<typeof TokenRequest>;

const optionalText = (description: string) => nullable(Type.String({ maxLength: 2000 }), description);

/** Android's encoder breaks lines by default, so white space is let through. */
const base64 = (description: string) => Type.String({ pattern: '^[\\w\\s+/=-]+$', description });

/** The body of `PUT /initialize/{sub}`. */
export const SessionRequest = Type.Object({
  pubKey: TokenRequest.properties.pubKey,
  nonce: base64('16 random bytes'),
  callback: optionalText("Where the result goes; on the origin of the provider's identity document"),
  jti: optionalText('As the header X-Jti, which takes precedence'),
});
export type SessionRequest = Static<typeof SessionRequest>;

/** What our decorator adds to its calls. These are headers because the EU's service refuses unknown JSON members. */
export const SessionHeaders = Type.Object({
  'x-jti': Type.Optional(
    Type.String({ maxLength: 2000, description: 'Only the access token with this jti may use the session' }),
  ),
  'x-earlier-jtis': Type.Optional(
    Type.String({
      maxLength: 2000,
      description: 'Separated by spaces. A request with one of these that comes late does not replace this session',
    }),
  ),
  'x-replace-ok': Type.Optional(
    Type.String({
      description: 'The callback URL of an OK that belongs to an earlier booking, and so is not final for this one',
    }),
  ),
});
export type SessionHeaders = Static<typeof SessionHeaders>;

/** With the value `true`, `GET /status/{sub}` answers with `SessionVerdicts`. */
export const LIST_VERDICTS_HEADER = 'x-list-verdicts';

/** The verdicts that the provider may lack, oldest first. The callback URL shows which attempt each belongs to. */
export const SessionVerdicts = Type.Array(
  Type.Object({ token: Type.String(), callback: Type.Optional(Type.String()) }),
);
export type SessionVerdicts = Static<typeof SessionVerdicts>;

/** The body of `POST /validate/{sub}`. */
export const Submission = Type.Object({
  kid: Type.String({ description: "The service's encryption key" }),
  dcc: base64('The encrypted HC1 text'),
  sig: base64("The wallet's signature over the ciphertext or the plaintext"),
  sigAlg: Type.String({ description: 'SHA256withECDSA, SHA256withRSA or SHA256withRSA/PSS' }),
  encScheme: Type.String(),
  encKey: base64('The ephemeral point (ECDH) or the wrapped AES key (RSA)'),
});
export type Submission = Static<typeof Submission>;
