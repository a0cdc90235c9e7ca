import { InputError } from '#shared/errors';

export type WalletErrorCode =
  | 'NOT_A_CHECK_IN'
  | 'NO_CERTIFICATE'
  | 'INSECURE_URL'
  | 'SERVICE_NOT_ALLOWED'
  | 'UNTRUSTED_SERVER'
  | 'UNAVAILABLE'
  | 'EXPIRED'
  | 'CLOSED'
  | 'TOO_MANY_ATTEMPTS'
  | 'REFUSED'
  | 'BAD_ANSWER'
  | 'BAD_TOKEN';

/** A check-in that ended without a verdict. Branch on `code`; the message is for developers and may change. */
export class WalletError extends InputError {
  override name = 'WalletError';

  constructor(
    readonly code: WalletErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
