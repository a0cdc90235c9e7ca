// One try with a certificate from this device: choose it, give both consents, send it.
import type { Mode } from '#shared/protocol/conditions';
import type { CheckInBooking } from '#shared/protocol/messages';
import type { Picked, Source } from '#ui/sources';
import { offer } from '#wallet/certificates';
import type { OfferedCertificate, SendRequest } from '#wallet/index';
import type { Judgement } from '#wallet/tokens';
import type { Card, Flow, Question } from './card.js';
import { pickWhileLoading } from './pick.js';
import { type Explain, loadExplain } from './reasons.js';
import { consentToSend, consentToStart, serviceChoice } from './screens/consents.js';
import { busy, notice, noticeOf } from './screens/notice.js';
import { start } from './screens/start.js';

export type Judged = Judgement & { mode: Mode; explain: Explain };

/** Thrown through the wallet, whose own way of declining would cancel without letting the traveller retry that. */
class Declined extends Error {}

const loadWallet = (): Promise<typeof import('#wallet/index')> => import('#wallet/index');

export class Upload {
  isSending = false;
  private certificates: string[] = [];
  private readonly flow: Flow;
  private agreed?: Pick<SendRequest, 'mode' | 'conditions'>;

  constructor(
    private readonly card: Card,
    private readonly booking: CheckInBooking,
    /** A failure may mean that the booking has ended, which only the decorator can say. */
    private readonly onFailure: () => void,
  ) {
    this.flow = card.startFlow();
  }

  /** Gives nothing if the traveller declines. */
  async run(): Promise<Judged | undefined> {
    this.certificates = await this.pick();
    for (;;) {
      try {
        return await this.send();
      } catch (error) {
        this.isSending = false;
        if (error instanceof Declined) return undefined;
        this.onFailure();
        const name = noticeOf(error);
        await this.flow.ask<void>((retry) => notice(name, name === 'tooManyAttempts' ? undefined : retry));
      }
    }
  }

  /** Asks until there is at least one certificate. */
  private async pick(): Promise<string[]> {
    let picked: Picked;
    while (!Array.isArray(picked)) {
      const problem = picked;
      const source = await this.flow.ask<Source>((answer) => start(this.booking, problem, answer));
      picked = await pickWhileLoading(source, this.flow, loadWallet);
    }
    return picked;
  }

  private async send(): Promise<Judged | undefined> {
    const { card } = this;
    const { checkIn } = await loadWallet();
    const outcome = await checkIn(this.booking.qr, {
      certificates: this.certificates,
      // The wallet reads this after the first consent, by when the language may have been switched.
      get language() {
        return card.otherLanguage;
      },
      agreeToStart: (request) => this.decide<true>((answer) => consentToStart(request, this.booking.consents, answer)),
      chooseService: (services) => this.decide((answer) => serviceChoice(services, answer)),
      agreeToSend: (request) => this.agreeToSend(request),
    });
    if (outcome.result === 'declined' || !this.agreed) return undefined;
    return { ...outcome, mode: this.agreed.mode, explain: await loadExplain(this.agreed.conditions.lang) };
  }

  /** Another file can be chosen here, under the same access token, for a booking has only so many. */
  private async agreeToSend(request: SendRequest): Promise<OfferedCertificate> {
    this.agreed = request;
    for (let { certificates } = request; ; ) {
      const chosen = await this.decide<OfferedCertificate | 'another'>((answer) =>
        consentToSend({ ...request, certificates }, answer),
      );
      if (chosen !== 'another') {
        this.isSending = true;
        this.flow.show(busy('checking', 2));
        return chosen;
      }
      this.certificates = await this.pick();
      certificates = offer(this.certificates, request.mode, request.conditions) as SendRequest['certificates'];
    }
  }

  private async decide<Choice>(question: Question<Choice | undefined>): Promise<Choice> {
    const choice = await this.flow.ask(question);
    if (choice === undefined) throw new Declined();
    this.flow.show(busy('connecting', 1));
    return choice;
  }
}
