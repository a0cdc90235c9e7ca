// How verdicts get from the validation services into a booking: by callback, or because the decorator asks.
// Either way, a verdict counts only if it can be tied to an attempt of that booking.
import { setTimeout as sleep } from 'node:timers/promises';
import type { SessionVerdicts } from '#shared/protocol/messages';
import { Problem } from '#shared/protocol/problem';
import type { Decorator } from '../decorator.js';
import type { Result } from '../validation-services/result-token.js';
import type { ValidationService } from '../validation-services/validation-service.js';
import { gone } from './access.js';
import { attemptWith, secretIn } from './attempt-secret.js';
import { type Booking, withCheck } from './booking.js';
import { type Attempt, forget, hasRecorded, openAttemptsOf } from './check.js';

/** How long a request waits for a service that it can do without. This leaves time for one more call within 5 s. */
const OPTIONAL_CALL_MS = 1500;

/** Gives nothing if `work` fails or is slow. The work itself goes on. */
export const bestEffort = <T>(work: Promise<T>): Promise<T | undefined> =>
  Promise.race([work.catch(() => undefined), sleep(OPTIONAL_CALL_MS, undefined, { ref: false })]);

export const servicesOf = ({ services }: Decorator, attempts: Attempt[]): ValidationService[] =>
  services.filter(({ url }) => attempts.some(({ serviceUrl }) => serviceUrl === url));

export async function takeCallback(
  decorator: Decorator,
  subject: string,
  secret: unknown,
  token: unknown,
): Promise<void> {
  const withResult = async (stored: Booking | undefined): Promise<Booking> => {
    if (!stored) throw gone();
    for (const service of decorator.services) {
      const attempt = typeof secret === 'string' && attemptWith(secret, stored, service);
      if (!attempt) continue;
      const resultToken = typeof token === 'string' ? token : '';
      if (hasRecorded(stored.check, resultToken)) return stored;
      const result = await service.readResult(subject, resultToken);
      // An earlier attempt at another service may have a verdict that has to come before this one.
      const others = servicesOf(decorator, stored.check.unfinished).filter((other) => other !== service);
      const booking = await collectFrom(decorator, subject, stored, others, []);
      return decorator.bookings.withVerdict(booking, attempt, result);
    }
    throw new Problem('unknown-attempt', 'attempt: is no attempt of this booking');
  };
  await decorator.bookings.change(subject, withResult, { expectsWrite: true });
}

/** Asks for the verdicts of the open attempts. It throws 503 only if one of the `required` services does not answer. */
export const collectVerdicts = (
  decorator: Decorator,
  subject: string,
  booking: Booking,
  required: ValidationService[],
): Promise<Booking> =>
  collectFrom(decorator, subject, booking, servicesOf(decorator, openAttemptsOf(booking.check)), required);

async function collectFrom(
  decorator: Decorator,
  subject: string,
  stored: Booking,
  services: ValidationService[],
  required: ValidationService[],
): Promise<Booking> {
  if (!services.length) return stored;
  const lastUseOf = ({ url }: ValidationService): number =>
    openAttemptsOf(stored.check).findLastIndex(({ serviceUrl }) => serviceUrl === url);
  const answers = services
    .toSorted((a, b) => lastUseOf(a) - lastUseOf(b))
    .map(async (service) => {
      const asking = service.verdictsOf(subject).then((listed) => verifyListed(subject, stored, service, listed));
      return (await (required.includes(service) ? asking : bestEffort(asking))) ?? [];
    });
  return withVerdicts(decorator, stored, (await Promise.all(answers)).flat());
}

interface AttemptVerdict {
  attempt: Attempt;
  result: Result;
}

export const withVerdicts = ({ bookings }: Decorator, stored: Booking, verdicts: AttemptVerdict[]): Booking =>
  verdicts.reduce((booking, { attempt, result }) => bookings.withVerdict(booking, attempt, result), stored);

/** Of the verdicts that a service lists for the subject, the new ones that belong to this booking. */
export async function verifyListed(
  subject: string,
  booking: Booking,
  service: ValidationService,
  listed: SessionVerdicts,
): Promise<AttemptVerdict[]> {
  const verdicts: AttemptVerdict[] = [];
  for (const { callback, token } of listed) {
    const attempt = callback
      ? attemptWith(secretIn(callback), booking, service)
      : openAttemptsOf(booking.check).findLast(
          ({ serviceUrl, needsSecret }) => serviceUrl === service.url && !needsSecret,
        );
    if (!attempt || hasRecorded(booking.check, token)) continue;
    verdicts.push({ attempt, result: await service.readListedResult(subject, token) });
  }
  return verdicts;
}

/** Stops the access tokens of `attempts`, stores the verdicts that came first, and returns the attempts. Throws 503. */
export async function endAttempts(
  decorator: Decorator,
  subject: string,
  booking: Booking,
  attempts: Attempt[],
): Promise<Attempt[]> {
  const endAt = async (service: ValidationService): Promise<void> => {
    const collect = (stored: Booking): Promise<Booking> =>
      collectFrom(decorator, subject, stored, [service], [service]);
    // Other software drops a verdict with its session, so the verdict is stored before the session is ended.
    if (!(await decorator.bookings.update(subject, booking, collect))) return;
    await service.end(subject);
    const ended = attempts.filter(({ serviceUrl }) => serviceUrl === service.url);
    await decorator.bookings.update(subject, booking, async (stored) => {
      const collected = await collect(stored);
      return withCheck(collected, forget(collected.check, ended));
    });
  };
  await Promise.all(servicesOf(decorator, attempts).map(endAt));
  return attempts;
}
