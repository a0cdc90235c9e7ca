import * as ui from '#ui/card';
import { type Child, h, present } from '#ui/dom';
import { icon } from '#ui/icons';
import { chooseLanguage } from '#ui/texts/languages';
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

/** What the card shows of a booking or a trip. */
interface Order {
  provider: string;
  privacyUrl: string;
  label?: string | undefined;
  language: string;
  returnUrl?: string | undefined;
}

/** The check-in's card, with the booking in its header and the steps below that. */
export class Card extends ui.Card<Texts, Context> {
  private order?: Order;

  constructor(
    private readonly host: HTMLElement,
    isPage: boolean,
    language?: string,
  ) {
    super(host, { isPage, language, languages: LANGUAGES, styles });
  }

  setOrder(order: Order): void {
    this.order = order;
  }

  /** The language that the card is switched to, if that is not the booking's. */
  get otherLanguage(): string | undefined {
    const { code } = this.texts;
    return code === chooseLanguage(LANGUAGES, this.wishes()).code ? undefined : code;
  }

  /** Tells the page around the card. */
  report(name: string, detail?: object): void {
    if (!this.isClosed) this.host.dispatchEvent(new CustomEvent(name, { detail, bubbles: true, composed: true }));
  }

  protected override wishes(): readonly (string | undefined)[] {
    return [this.order?.language, ...super.wishes()];
  }

  protected override documentTitle(t: Texts): string {
    return present([t.heading, this.order?.provider]).join(' – ');
  }

  protected override frame(context: ui.Context<Texts>, screen: Screen): Child[] {
    const { t } = context;
    const content = screen.draw({ ...context, returnLink: (kind) => this.returnLink(t, kind) });
    return [this.header(t), h('div.body', null, stepsOf(t, screen.step), ...content), this.footer(t)];
  }

  private header(t: Texts): HTMLElement {
    const { provider, label } = this.order ?? {};
    return h(
      'div.header',
      null,
      h('div.brand', null, h('p.provider', null, icon('shield'), provider), this.isPage && this.picker(t)),
      h(this.isPage ? 'h1.heading' : 'h2.heading', null, t.heading),
      label && h('p.label', null, icon('ticket'), h('bdi', null, label)),
    );
  }

  private returnLink(t: Texts, kind: string): Child {
    const { returnUrl: href = '', provider } = this.order ?? {};
    return this.isPage && provider && WEB_URL.test(href) && h(`a.button.${kind}`, { href }, t.returnTo(provider));
  }

  private footer(t: Texts): Child {
    const href = this.order?.privacyUrl;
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
