// What the page knows of a trip: what the decorator says, and what came of the certificates sent from this device.
import type { Party, PartyStatus } from '#shared/protocol/party';
import type { NoticeName } from '../screens/notice.js';
import type { Judged } from '../upload.js';

export type Check = Party['checks'][number];
export type Leg = Party['legs'][number];
export type Traveller = Party['travellers'][number];

/** A check that a certificate can still clear. */
export type OpenCheck = Check & Required<Pick<Check, 'conditions' | 'qr' | 'deepLink'>>;

/** A verdict with its reasons, or why there is none. */
export type Outcome = Judged | NoticeName;

export class Trip {
  private readonly changes = new EventTarget();
  /** By check. `after` is the confirmation that the check had when the certificate was sent. */
  private readonly outcomes = new Map<string, { outcome: Outcome; after: string | undefined }>();

  constructor(public party: Party) {}

  /** Staff's decision stands whatever a later verdict says. */
  get openChecks(): OpenCheck[] {
    return this.party.checks.filter(
      (check): check is OpenCheck => !!check.qr && !check.cleared && !check.decided && this.statusOf(check) !== 'OK',
    );
  }

  /** Having no open check is not enough: a check also loses its QR code if the decorator has lost the traveller. */
  get isCleared(): boolean {
    return this.party.checks.every((check) =>
      check.decided ? check.cleared : check.cleared || this.statusOf(check) === 'OK',
    );
  }

  openChecksOf({ id }: Traveller): OpenCheck[] {
    return this.openChecks.filter(({ traveller }) => traveller === id);
  }

  /** This device hears of its own verdict a moment before the decorator does. */
  statusOf(check: Check): Check['status'] {
    const outcome = this.outcomeOf(check);
    return typeof outcome === 'object' ? outcome.result : check.status;
  }

  /** Nothing once another device's verdict has replaced it. */
  outcomeOf({ id, confirmation }: Check): Outcome | undefined {
    const { outcome, after } = this.outcomes.get(id) ?? {};
    const isConfirmed = typeof outcome === 'object' && outcome.confirmation === confirmation;
    return isConfirmed || after === confirmation ? outcome : undefined;
  }

  record({ id, confirmation }: Check, outcome: Outcome): void {
    this.outcomes.set(id, { outcome, after: confirmation });
  }

  /** Gives false if the status does not tell all that has changed, as after a rebooking or a delay. */
  update({ revision, itinerary, cleared, checks }: PartyStatus): boolean {
    const known = this.party.checks;
    if (revision <= this.party.revision) return true;
    // A rebooking that was undone gives the same itinerary again, but new checks.
    const hasSameChecks = checks.length === known.length && checks.every(({ id }, at) => id === known[at]?.id);
    if (itinerary !== this.party.itinerary || !hasSameChecks) return false;
    this.replace({ ...this.party, revision, cleared, checks: known.map((check, at) => ({ ...check, ...checks[at] })) });
    return true;
  }

  replace(party: Party): void {
    if (party.revision < this.party.revision) return;
    this.party = party;
    this.changes.dispatchEvent(new Event('change'));
  }

  /** Calls `listener` now, and after each change. */
  follow(signal: AbortSignal, listener: () => void): void {
    this.changes.addEventListener('change', listener, { signal });
    listener();
  }
}
