// One booking's check-in, from its link to its verdict, whether the certificate comes from here or from a wallet app.
import type { CheckInBooking } from '#shared/protocol/messages';
import { BookingLink, type EndReason, type Status } from './booking.js';
import { Card } from './card.js';
import { busy, notice } from './screens/notice.js';
import { verdict } from './screens/verdict.js';
import { type Judged, Upload } from './upload.js';

interface Settings {
  /** The booking's `checkInUrl`. */
  src: string;
  language?: string;
  /** True on the decorator's own page, and false when embedded in a shop's. */
  isPage: boolean;
}

/** Shows the check-in inside `host`, and gives the function that removes it. */
export function mountCheckIn(host: HTMLElement, { src, language, isPage }: Settings): () => void {
  const card = new Card(host, isPage, language);
  const link = BookingLink.parse(src);
  const checkIn = link && new CheckIn(host, card, link, isPage);
  if (checkIn) void checkIn.open();
  else card.startFlow().show(notice('incomplete'));
  return () => {
    checkIn?.stop();
    card.close();
  };
}

const ignoreFailure = (): undefined => undefined;

class CheckIn {
  private readonly watching = new AbortController();
  /** Verdicts, by their confirmation: those shown to the traveller, and those reported to the shop. */
  private readonly shown = new Set<string>();
  private readonly reported = new Set<string>();
  private upload?: Upload;
  private isAccepted = false;

  constructor(
    private readonly host: HTMLElement,
    private readonly card: Card,
    private readonly link: BookingLink,
    private readonly isPage: boolean,
  ) {}

  async open(): Promise<void> {
    const flow = this.card.startFlow();
    flow.show(busy('loading'));
    // The status fails while the last validation service used is down. The page still opens, as another may be up.
    const [booking, status] = await Promise.all([
      this.link.read().catch(ignoreFailure),
      this.link.status().catch(ignoreFailure),
    ]);
    if (this.watching.signal.aborted) return;
    if (!booking) return flow.ask<void>((retry) => notice('unavailable', retry)).then(() => this.open());
    if (typeof booking === 'string') return this.end(booking);
    this.card.setBooking(booking);
    void this.link.watch(this.watching.signal, (latest) => this.onStatus(booking, latest));
    if (status) this.onStatus(booking, status);
    else void this.tryUpload(booking);
  }

  stop(): void {
    this.watching.abort();
  }

  private async tryUpload(booking: CheckInBooking): Promise<void> {
    const upload = new Upload(this.card.startFlow(), booking, () => this.link.pollNow());
    this.upload = upload;
    const judged = await upload.run();
    if (this.upload !== upload) return;
    if (judged) void this.showVerdict(booking, judged);
    else await this.decline(booking);
  }

  private onStatus(booking: CheckInBooking, status: Status | EndReason): void {
    // The answer to the upload is about to bring the same verdict, with its reasons.
    if (this.upload?.isSending) return;
    if (typeof status === 'string') {
      // An OK is final, and stays on the screen if the link expires just then.
      if (this.isAccepted) this.stop();
      else this.end(status);
      return;
    }
    const { result, confirmation } = status;
    if (result === 'OK') this.stop();
    if (!this.shown.has(confirmation)) void this.showVerdict(booking, { result, confirmation });
    // Only what the decorator has confirmed is reported, so the shop's server finds the same when it asks.
    if (!this.reported.has(confirmation)) this.report('dcc-verdict', { result, confirmation });
    this.reported.add(confirmation);
  }

  private async showVerdict(booking: CheckInBooking, judged: Status | Judged): Promise<void> {
    this.upload = undefined;
    this.isAccepted = judged.result === 'OK';
    this.shown.add(judged.confirmation);
    this.link.pollNow();
    // On a page of its own nothing else wants the focus, and moving it tells a screen reader of a wallet app's verdict.
    const flow = this.card.startFlow({ takeFocus: this.isPage });
    await flow.ask<void>((tryAgain) => verdict(judged, booking, tryAgain));
    await this.tryUpload(booking);
  }

  private async decline(booking: CheckInBooking): Promise<void> {
    const flow = this.card.startFlow();
    flow.show(busy('cancelling'));
    try {
      await this.link.cancel();
      // A wallet app's OK may have come first, and then nothing is cancelled.
      const status = await this.link.status();
      if (typeof status === 'object') this.onStatus(booking, status);
      else this.end(status === 'expired' ? status : 'cancelled');
    } catch {
      await flow.ask<void>((retry) => notice('notCancelled', retry));
      await this.decline(booking);
    }
  }

  private end(why: EndReason | 'cancelled'): void {
    const wasOpen = !this.watching.signal.aborted;
    this.stop();
    this.upload = undefined;
    this.card.startFlow().show(notice(why));
    if (wasOpen && why !== 'expired') this.report('dcc-cancelled');
  }

  private report(name: string, detail?: Status): void {
    if (this.card.isClosed) return;
    this.host.dispatchEvent(new CustomEvent(name, { detail, bubbles: true, composed: true }));
  }
}
