import type { Judgement, JudgeRequest } from '#judging/judge';
import { DAY_MS } from '#shared/protocol/time';
import { toRequest, type VerifyOptions } from './request.js';

const DAYS = 400;

/** Both are `YYYY-MM-DD`, or null if there is no such day. */
export interface AcceptedDays {
  acceptedFrom: string | null;
  acceptedUntil: string | null;
}

/** The first run of days on which the verdict is `OK` at noon UTC. The search begins with the day of `options.at`. */
export function findAcceptedDays(options: VerifyOptions, judge: (request: JudgeRequest) => Judgement): AcceptedDays {
  const start = Date.parse(toRequest(options).conditions.validationClock);
  const days: AcceptedDays = { acceptedFrom: null, acceptedUntil: null };
  for (let number = 0; number < DAYS; number++) {
    const day = new Date(start + number * DAY_MS).toISOString().slice(0, 10);
    if (judge(toRequest({ ...options, at: `${day}T12:00:00Z`, departure: undefined })).result === 'OK') {
      days.acceptedFrom ??= day;
      days.acceptedUntil = day;
    } else if (days.acceptedFrom) break;
  }
  return days;
}
