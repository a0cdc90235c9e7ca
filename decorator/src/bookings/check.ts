// The state machine of one traveller's check. Its transitions are pure: they call no service, store or clock.
//
//   waiting, checking, refused ── begin ──▶ checking ── record NOK or CHK ──▶ refused
//   any state but accepted ────── record OK ──▶ accepted, which is final
//   any state but accepted ────── decline ────▶ declined
//
// An attempt runs from an access token to its verdict. A wallet may still get a verdict for an attempt that has been
// replaced or declined, because the service hears of that later or never. Such a verdict is recorded too.
import { hash } from 'node:crypto';
import { claimsOf, type Result } from '../validation-services/result-token.js';

export const MAX_ATTEMPTS = 10;

export interface Attempt {
  serviceUrl: string;
  /** The digest of the secret in its callback URL. It identifies the attempt, and is its access token's `jti`. */
  secretDigest: string;
  /** While this is set, only a verdict that comes with the secret counts for the attempt. See `confirm`. */
  needsSecret?: true;
}

export interface StoredVerdict extends Result {
  /** When it is forgotten, in milliseconds. */
  until: number;
}

interface History {
  attemptCount: number;
  /** Earlier attempts that may yet have a verdict, oldest first. */
  unfinished: Attempt[];
  lastVerdict?: StoredVerdict;
  /** Digests of the other verdicts that were recorded, so that one that comes twice counts once. */
  earlierVerdicts: string[];
}

export type Check = History &
  (
    | { state: 'waiting' | 'declined' }
    | { state: 'checking'; attempt: Attempt }
    /** `refused` follows NOK and CHK. `attempt` is kept to recognise a repeated callback. */
    | { state: 'refused' | 'accepted'; attempt?: Attempt; lastVerdict: StoredVerdict }
  );

export const newCheck = (lastVerdict?: StoredVerdict): Check => ({
  state: 'waiting',
  attemptCount: 0,
  unfinished: [],
  lastVerdict,
  earlierVerdicts: [],
});

/** The verdict that is the check's status. After a new attempt or a decline there is only `lastVerdict`. */
export const verdictOf = (check: Check): StoredVerdict | undefined =>
  check.state === 'refused' || check.state === 'accepted' ? check.lastVerdict : undefined;

export const latestAttemptOf = (check: Check): Attempt | undefined => ('attempt' in check ? check.attempt : undefined);

/** The attempts that may yet have a verdict, oldest first. */
export const openAttemptsOf = (check: Check): Attempt[] =>
  check.state === 'checking' ? [...check.unfinished, check.attempt] : check.unfinished;

export const hasRecorded = ({ lastVerdict, earlierVerdicts }: Check, resultToken: string): boolean =>
  lastVerdict?.resultToken === resultToken ||
  (earlierVerdicts.length > 0 && earlierVerdicts.includes(digestOf(resultToken)));

export const canBegin = (check: Check): boolean => check.state !== 'accepted' && check.attemptCount < MAX_ATTEMPTS;

/** A wallet asks for an access token. */
export function begin(check: Check, attempt: Attempt): Check {
  if (!canBegin(check)) return check;
  const attemptCount = check.attemptCount + 1;
  const { lastVerdict, earlierVerdicts } = check;
  return { state: 'checking', attempt, attemptCount, unfinished: openAttemptsOf(check), lastVerdict, earlierVerdicts };
}

/**
 * A service that cannot say which attempt a verdict is for has begun this attempt's session.
 * From now on, the verdict that it holds for the subject is taken to be this attempt's.
 */
export function confirm(check: Check, { needsSecret, ...attempt }: Attempt): Check {
  if (check.state === 'checking' && isSame(check.attempt, attempt)) return { ...check, attempt };
  return { ...check, unfinished: check.unfinished.map((other) => (isSame(other, attempt) ? attempt : other)) };
}

/** Undoes `begin`, because no access token was handed out. `before` is the check that the attempt began from. */
export function withdraw(check: Check, attempt: Attempt, before: Check): Check {
  if (!openAttemptsOf(check).some((other) => isSame(other, attempt))) return check;
  const attemptCount = check.attemptCount - 1;
  const unfinished = without(check.unfinished, attempt);
  if (check.state !== 'checking' || !isSame(check.attempt, attempt)) return { ...check, attemptCount, unfinished };

  const history = { ...historyOf(check), attemptCount };
  const previous = latestAttemptOf(before);
  const resumed = unfinished.find((other) => isSame(other, previous));
  if (resumed) return { ...history, state: 'checking', attempt: resumed, unfinished: without(unfinished, resumed) };
  if (before.state === 'declined') return { ...history, state: 'declined' };
  const { lastVerdict } = check;
  if (!lastVerdict || before.state === 'waiting') return { ...history, state: 'waiting' };
  return { ...history, state: 'refused', attempt: previous, lastVerdict };
}

/** A service has given `verdict` for `attempt`, which may be an earlier one or one that the store has lost. */
export function record(check: Check, { serviceUrl, secretDigest }: Attempt, verdict: StoredVerdict): Check {
  if (check.state === 'accepted' || hasRecorded(check, verdict.resultToken)) return check;
  const attempt = { serviceUrl, secretDigest };
  const { attemptCount, lastVerdict: last } = check;
  if (verdict.result === 'OK') {
    return { state: 'accepted', attempt, attemptCount, lastVerdict: verdict, unfinished: [], earlierVerdicts: [] };
  }

  const isLatest = isSame(latestAttemptOf(check), attempt);
  // Two services' verdicts can arrive in another order than the one in which they were given.
  const isOvertaken = last && !isLatest && issuedAt(verdict) < issuedAt(last);
  const [lastVerdict, older] = isOvertaken ? [last, verdict] : [verdict, last];
  const history = {
    attemptCount,
    // A service has one session for a subject, so the latest attempt has replaced the others there.
    unfinished: isLatest ? notAt(check.unfinished, serviceUrl) : without(check.unfinished, attempt),
    lastVerdict,
    earlierVerdicts: older ? [...check.earlierVerdicts, digestOf(older.resultToken)] : check.earlierVerdicts,
  };
  const keepsState = check.state === 'declined' || (check.state === 'checking' && !isLatest) || isOvertaken;
  return keepsState ? { ...check, ...history } : { ...history, state: 'refused', attempt };
}

/** The traveller declines. */
export function decline(check: Check): Check {
  if (check.state === 'accepted' || check.state === 'declined') return check;
  return { ...historyOf(check), state: 'declined', unfinished: openAttemptsOf(check) };
}

/** These earlier attempts' sessions have ended, and their verdicts have been collected. */
export function forget(check: Check, ended: Attempt[]): Check {
  const unfinished = ended.reduce(without, check.unfinished);
  return unfinished.length === check.unfinished.length ? check : { ...check, unfinished };
}

const historyOf = ({ attemptCount, unfinished, lastVerdict, earlierVerdicts }: Check): History => ({
  attemptCount,
  unfinished,
  lastVerdict,
  earlierVerdicts,
});

const isSame = (a: Attempt | undefined, b: Attempt | undefined): boolean => a?.secretDigest === b?.secretDigest;
const without = (attempts: Attempt[], attempt: Attempt): Attempt[] =>
  attempts.filter((other) => !isSame(other, attempt));
const notAt = (attempts: Attempt[], url: string): Attempt[] => attempts.filter(({ serviceUrl }) => serviceUrl !== url);
const issuedAt = ({ resultToken }: Result): number => claimsOf(resultToken).iat;
const digestOf = (resultToken: string): string => hash('sha256', resultToken, 'base64').slice(0, 22);
