import { type Static, Type } from '@sinclair/typebox';

/** Every error code, with its status. Clients may rely on both. */
const STATUS = {
  'malformed-request': 400,
  'invalid-booking': 400,
  'invalid-conditions': 400,
  'unknown-service': 400,
  'unusable-key': 400,
  'foreign-callback': 400,
  'invalid-api-key': 401,
  'invalid-token': 401,
  'unknown-attempt': 401,
  'client-certificate-required': 401,
  'not-found': 404,
  'request-timeout': 408,
  'already-ok': 409,
  'booking-gone': 410,
  'session-gone': 410,
  'lists-changed': 412,
  'body-too-large': 413,
  'idempotency-key-reused': 422,
  'unknown-scheme': 422,
  'unknown-key': 422,
  'wrong-signature': 422,
  undecryptable: 422,
  'too-many-attempts': 429,
  'rate-limited': 429,
  'internal-error': 500,
  'not-ready': 503,
  overloaded: 503,
  'peer-refused': 503,
  'peer-unavailable': 503,
  'store-full': 503,
  'store-unavailable': 503,
} as const;

/** RFC 9457. */
export const ProblemBody = Type.Object({
  title: Type.String(),
  status: Type.Integer(),
  code: Type.String({ enum: Object.keys(STATUS) }),
  detail: Type.String(),
});
export type ProblemBody = Static<typeof ProblemBody>;

/** A refusal. The caller is told `detail`, the log is told `cause`, and neither may hold personal data. */
export class Problem extends Error {
  override name = 'Problem';
  readonly status: number;

  constructor(
    readonly code: keyof typeof STATUS,
    detail: string,
    override readonly cause?: string,
  ) {
    super(detail);
    this.status = STATUS[code];
  }
}
