import type { Conditions, Mode } from '#shared/protocol/conditions';
import type { AllowedService } from './allow-lists.js';
import type { OfferedCertificate } from './certificates.js';
import type { Judgement } from './tokens.js';

type Answer<Value> = Value | Promise<Value>;

/** What the first consent is about. The provider wrote every text but `host`, so show them as text, never as markup. */
export interface StartRequest {
  provider: string;
  /** The host that the wallet will contact. */
  host: string;
  subject: string;
  consent: string;
  /** Missing unless it is an HTTP or HTTPS address, and so safe as a link. */
  privacyUrl?: string;
  /** `allowedProviders` is set and does not have this one: warn the holder. */
  unlisted: boolean;
}

export interface ValidationService {
  name: string;
  url: string;
}

/** What the second consent is about. */
export interface SendRequest {
  provider: string;
  /** The service that will see the certificate. */
  service: ValidationService;
  mode: Mode;
  /** The traveller and the trip, signed by the provider. Show them, and a `mode` other than 2, to the holder. */
  conditions: Conditions;
  /** The one that is the most likely to pass comes first. */
  certificates: [OfferedCertificate, ...OfferedCertificate[]];
}

export interface CheckInOptions {
  /**
   * The holder's certificates, as `HC1:` or `shc:/` text, or a health card's JWS or file. Only the one that
   * `agreeToSend` returns leaves the device.
   */
  certificates: readonly string[];
  /** The first consent. No server is contacted unless it gives `true`. */
  agreeToStart(request: StartRequest): Answer<boolean>;
  /** The second consent: the certificate to send, or `undefined`, which cancels the check-in with the provider. */
  agreeToSend(request: SendRequest): Answer<OfferedCertificate | undefined>;
  /** Asked before a deep link's URL is fetched. Without it, `agreeToStart` is asked twice. */
  agreeToOpenLink?(request: { host: string }): Answer<boolean>;
  /** Asked if the provider works with several allowed services; `undefined` cancels. Without it, the first is used. */
  chooseService?(services: ValidationService[]): Answer<ValidationService | undefined>;
  /** If set, no other validation service is contacted. */
  allowedServices?: readonly AllowedService[];
  /** The SHA-256 of each known provider's identity URL, as hex or base64. If set, any other is `unlisted`. */
  allowedProviders?: readonly string[];
  /** The language for the reasons, such as `de`, in place of the booking's. Only our own decorator heeds it. */
  language?: string | undefined;
  /** The time limit for each request, 20 by default. */
  timeoutSeconds?: number;
}

export type Outcome =
  | Judgement
  | {
      result: 'declined';
      /** Whether the provider has taken note. It is false after a refused first consent, when no server is contacted. */
      cancelled: boolean;
    };
