import type { CheckInBooking } from '#shared/protocol/messages';
import { type Child, h, present } from './dom.js';
import { icon } from './icons.js';
import styles from './styles.css';
import { chooseLanguage, LANGUAGES, type Texts } from './texts/languages.js';

/** What a screen is drawn with. */
export interface Context {
  t: Texts;
  /** Aborted when the screen goes. */
  signal: AbortSignal;
  /** The screen's heading, which gets the focus. */
  title(text: string): HTMLElement;
  subtitle(text: string): HTMLElement;
  /** A link to the booking's `returnUrl`. An embedded card has none: it is in the shop already. */
  returnLink(kind: 'primary' | 'secondary'): Child;
}

export interface Screen {
  /** Index into `Texts.steps`. */
  step?: 0 | 1 | 2;
  /** Called again when the language changes. */
  draw(context: Context): Child[];
}

/** A screen that ends by calling `answer`. */
export type Question<Answer> = (answer: (value: Answer) => void) => Screen;

/** A sequence of screens. Once a newer flow has started, this one shows nothing more and its questions stay unanswered. */
export interface Flow {
  show(screen: Screen): void;
  ask<Answer>(question: Question<Answer>): Promise<Answer>;
}

/** A constructed sheet needs no `style-src` from a shop's Content-Security-Policy. */
const sheet = new CSSStyleSheet();
sheet.replaceSync(styles);

const WEB_URL = /^https?:\/\//i;
/** A booking without a label has a UUID as its subject, which tells a traveller nothing. */
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

/** The card, with its header and steps, and one screen at a time in it. */
export class Card {
  /** Once the card is closed, its element may hold the next passenger's card. */
  isClosed = false;
  private readonly root: ShadowRoot;
  private flow?: Flow;
  private screen?: Screen;
  private drawn?: AbortController;
  private booking?: CheckInBooking;
  /** Until the traveller uses the card, it must not take the focus from the page around it. */
  private isInUse = false;

  constructor(
    host: HTMLElement,
    private readonly isPage: boolean,
    private language?: string,
  ) {
    this.root = host.shadowRoot ?? host.attachShadow({ mode: 'open' });
    this.root.adoptedStyleSheets = [sheet];
  }

  setBooking(booking: CheckInBooking): void {
    this.booking = booking;
  }

  startFlow({ takeFocus = false } = {}): Flow {
    this.isInUse ||= takeFocus;
    const flow: Flow = {
      show: (screen) => {
        if (this.flow !== flow || this.isClosed) return;
        this.screen = screen;
        this.draw(this.isInUse ? '.title' : undefined);
      },
      ask: (question) =>
        new Promise((resolve) => {
          const screen = question((answer) => {
            if (this.screen !== screen) return;
            this.isInUse = true;
            resolve(answer);
          });
          flow.show(screen);
        }),
    };
    this.flow = flow;
    return flow;
  }

  close(): void {
    this.isClosed = true;
    this.screen = undefined;
    this.drawn?.abort();
    this.root.replaceChildren();
  }

  private draw(focusOn: string | undefined): void {
    if (!this.screen) return;
    this.drawn?.abort();
    this.drawn = new AbortController();
    const t = chooseLanguage([this.language, this.booking?.language, ...navigator.languages]);
    const [title, subtitle] = this.isPage ? (['h2', 'h3'] as const) : (['h3', 'h4'] as const);
    const content = this.screen.draw({
      t,
      signal: this.drawn.signal,
      title: (text) => h(`${title}.title`, { tabIndex: -1 }, text),
      subtitle: (text) => h(`${subtitle}.subtitle`, null, text),
      returnLink: (kind) => this.returnLink(t, kind),
    });

    const body = h('div.body', null, stepsOf(t, this.screen.step), ...present(content));
    this.root.replaceChildren(h('div.card', { lang: t.code }, this.header(t), body, this.footer(t)));
    if (this.isPage) {
      document.documentElement.lang = t.code;
      document.title = present([t.heading, this.booking?.qr.serviceProvider]).join(' – ');
    }
    if (focusOn) this.root.querySelector<HTMLElement>(focusOn)?.focus();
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

  private picker(t: Texts): HTMLElement {
    const options = LANGUAGES.map(({ code, name }) =>
      h('option', { value: code, lang: code, selected: code === t.code }, name),
    );
    const select = h('select', { ariaLabel: t.language }, ...options);
    select.onchange = () => {
      this.language = select.value;
      this.draw('select');
    };
    return select;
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
