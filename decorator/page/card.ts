import type { CheckInBooking } from '#shared/protocol/messages';
import * as ui from '#ui/card';
import { type Child, h, present } from '#ui/dom';
import { icon } from '#ui/icons';
import styles from './styles.css';
import { LANGUAGES, type Texts } from './texts/languages.js';

export interface Context extends ui.Context<Texts> {
  /** A link to the booking's `returnUrl`. An embedded card has none: it is in the shop already. */
  returnLink(kind: 'primary' | 'secondary'): Child;
}

export type Screen = ui.Screen<Context>;
export type Question<Answer> = ui.Question<Answer, Context>;
export type Flow = ui.Flow<Context>;

const WEB_URL = /^https?:\/\//i;
/** A booking without a label has a UUID as its subject, which tells a traveller nothing. */
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

/** The check-in's card, with the booking in its header and the steps below that. */
export class Card extends ui.Card<Texts, Context> {
  private booking?: CheckInBooking;

  constructor(host: HTMLElement, isPage: boolean, language?: string) {
    super(host, { isPage, language, languages: LANGUAGES, styles });
  }

  setBooking(booking: CheckInBooking): void {
    this.booking = booking;
  }

  protected override wishes(): readonly (string | undefined)[] {
    return [this.booking?.language, ...super.wishes()];
  }

  protected override documentTitle(t: Texts): string {
    return present([t.heading, this.booking?.qr.serviceProvider]).join(' – ');
  }

  protected override frame(context: ui.Context<Texts>, screen: Screen): Child[] {
    const { t } = context;
    const content = screen.draw({ ...context, returnLink: (kind) => this.returnLink(t, kind) });
    return [this.header(t), h('div.body', null, stepsOf(t, screen.step), ...content), this.footer(t)];
  }

  private header(t: Texts): HTMLElement {
    const qr = this.booking?.qr;
    return h(
      'div.header',
      null,
      h('div.brand', null, h('p.provider', null, icon('shield'), qr?.serviceProvider), this.isPage && this.picker(t)),
      h(this.isPage ? 'h1.heading' : 'h2.heading', null, t.heading),
      qr && !UUID.test(qr.subject) && h('p.label', null, icon('ticket'), h('bdi', null, qr.subject)),
    );
  }

  private returnLink(t: Texts, kind: string): Child {
    const { returnUrl: href = '', qr } = this.booking ?? {};
    return this.isPage && qr && WEB_URL.test(href) && h(`a.button.${kind}`, { href }, t.returnTo(qr.serviceProvider));
  }

  private footer(t: Texts): Child {
    const href = this.booking?.qr.privacyUrl;
    if (href === undefined) return undefined;
    const link = WEB_URL.test(href) && h('a', { href, target: '_blank', rel: 'noreferrer' }, t.privacyNotice);
    return h('div.footer', null, icon('lock'), h('p', null, t.promise, ' ', link));
  }
}

function stepsOf(t: Texts, current: number | undefined): Child {
  if (current === undefined) return undefined;
  const steps = t.steps.map((name, index) =>
    h(index <= current ? 'li.reached' : 'li', { ariaCurrent: index === current ? 'step' : null }, name),
  );
  return h('ol.steps', null, ...steps);
}
