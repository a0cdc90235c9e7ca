import type { Coverage } from '#certificates/coverage';
import type { Moment } from '#certificates/validity';
import type { Mode, ReceivedConditions } from '#shared/protocol/conditions';
import type { Verdict } from '#shared/protocol/results';
import type { Snapshot } from '../snapshot.js';
import type { Certificate } from './open.js';

/** All that a check may look at. */
export interface Case extends Certificate {
  /** As it was submitted. */
  text: string;
  mode: Mode;
  conditions: ReceivedConditions;
  /** The identity URL of the provider who asks. */
  provider: string | undefined;
  /** The conditions' `validationClock` in seconds, then their `validFrom` and `validTo`. */
  clock: number;
  departure: Moment;
  arrival: Moment;
  /** The wall clock, in seconds. */
  now: number;
  coverage: Coverage;
  holder: Partial<Record<'fnt' | 'gnt' | 'dob', Verdict>>;
  snapshot: Snapshot;
}

/** Gives undefined where it has nothing to check. */
export type Check = (subject: Case) => Verdict | undefined;

export const okIf = (holds: boolean): Verdict => (holds ? 'OK' : 'NOK');
