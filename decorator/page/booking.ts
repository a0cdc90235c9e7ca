// One booking's check-in, from its link to its verdict, whether the certificate comes from here or from a wallet app.
import type { CheckInBooking } from '#shared/protocol/messages';
import type { Card } from './card.js';
import type { EndReason, Link } from './link.js';
import { busy, notice } from './screens/notice.js';
import { type Status, verdict } from './screens/verdict.js';
import { type Judged, Upload } from './upload.js';

/** A booking without a label has a UUID as its subject, which tells a traveller nothing. */
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

const ignoreFailure = (): undefined => undefined;

export const checkInBooking = (card: Card, link: Link, watching: AbortController): Promise<void> =>
  new CheckIn(card, link, watching).open();

class CheckIn {
  /** Verdicts, by their confirmation: those shown to the traveller, and those reported to the shop. */
  private readonly shown = new Set<string>();
  private readonly reported = new Set<string>();
  private upload?: Upload;
  private isAccepted = false;

  constructor(
    private readonly card: Card,
    private readonly link: Link,
    private readonly watching: AbortController,
  ) {}

  async open(): Promise<void> {
    const flow = this.card.startFlow();
    flow.show(busy('loading'));
    // The status fails while the last validation service used is down. The page still opens, as another may be up.
    const [booking, status] = await Promise.all([
      this.link.get<CheckInBooking>('check-in/booking').catch(ignoreFailure),
      this.status().catch(ignoreFailure),
    ]);
    if (this.watching.signal.aborted) return;
    if (!booking) return flow.ask<void>((retry) => notice('unavailable', retry)).then(() => this.open());
    if (typeof booking === 'string') return this.end(booking);
    const { qr, language, returnUrl } = booking;
    const label = UUID.test(qr.subject) ? undefined : qr.subject;
    this.card.setOrder({ provider: qr.serviceProvider, privacyUrl: qr.privacyUrl, label, language, returnUrl });
    if (status) this.onStatus(booking, status);
    else void this.tryUpload(booking);
    await this.link.watch<Status | null>('status', this.watching.signal, (latest) => this.onStatus(booking, latest));
  }

  /** Gives null while the booking has no verdict. */
  private status(): Promise<Status | EndReason | null> {
    return this.link.get<Status | null>('status');
  }

  /** A status that came while a certificate was being sent was passed over, and is not sent again. */
  private async catchUp(booking: CheckInBooking): Promise<void> {
    const status = await this.status().catch(() => null);
    if (!this.watching.signal.aborted) this.onStatus(booking, status);
  }

  private async tryUpload(booking: CheckInBooking): Promise<void> {
    const upload = new Upload(this.card, booking, () => void this.catchUp(booking));
    this.upload = upload;
    const judged = await upload.run();
    if (this.upload !== upload) return;
    if (judged) await Promise.all([this.showVerdict(booking, judged), this.catchUp(booking)]);
    else await this.decline(booking);
  }

  private onStatus(booking: CheckInBooking, status: Status | EndReason | null): void {
    // The answer to the upload is about to bring the same verdict, with its reasons.
    if (!status || this.upload?.isSending) return;
    if (typeof status === 'string') {
      // An OK is final, and stays on the screen if the link expires just then.
      if (this.isAccepted) this.watching.abort();
      else this.end(status);
      return;
    }
    const { result, confirmation } = status;
    if (result === 'OK') this.watching.abort();
    if (!this.shown.has(confirmation)) void this.showVerdict(booking, { result, confirmation });
    // Only what the decorator has confirmed is reported, so the shop's server finds the same when it asks.
    if (!this.reported.has(confirmation)) this.card.report('dcc-verdict', { result, confirmation });
    this.reported.add(confirmation);
  }

  private async showVerdict(booking: CheckInBooking, judged: Status | Judged): Promise<void> {
    this.upload = undefined;
    this.isAccepted = judged.result === 'OK';
    this.shown.add(judged.confirmation);
    // On a page of its own nothing else wants the focus, and moving it tells a screen reader of a wallet app's verdict.
    const flow = this.card.startFlow({ takeFocus: this.card.isPage });
    await flow.ask<void>((tryAgain) => verdict(judged, booking.qr.serviceProvider, tryAgain));
    await this.tryUpload(booking);
  }

  private async decline(booking: CheckInBooking): Promise<void> {
    const flow = this.card.startFlow();
    flow.show(busy('cancelling'));
    try {
      await this.link.get('reject');
      // A wallet app's OK may have come first, and then nothing is cancelled.
      const status = await this.status();
      if (status && typeof status === 'object') this.onStatus(booking, status);
      else this.end(status === 'expired' ? status : 'cancelled');
    } catch {
      await flow.ask<void>((retry) => notice('notCancelled', retry));
      await this.decline(booking);
    }
  }

  private end(why: EndReason | 'cancelled'): void {
    const wasOpen = !this.watching.signal.aborted;
    this.watching.abort();
    this.upload = undefined;
    this.card.startFlow().show(notice(why));
    if (wasOpen && why !== 'expired') this.card.report('dcc-cancelled');
  }
}
