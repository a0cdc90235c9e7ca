import { type Child, h } from './dom.js';
import commonStyles from './styles.css';
import type { CommonTexts } from './texts/en.js';
import { chooseLanguage, type Languages } from './texts/languages.js';

/** What a screen is drawn with. A page may add to it. */
export interface Context<Texts extends CommonTexts = CommonTexts> {
  t: Texts;
  /** Aborted when the screen goes. */
  signal: AbortSignal;
  /** The screen's heading, which gets the focus. */
  title(text: string): HTMLElement;
  subtitle(text: string): HTMLElement;
}

export interface Screen<Given = Context> {
  /** How far the user has come, for a card that shows steps. */
  step?: 0 | 1 | 2;
  /** Called again when the language changes. */
  draw: (context: Given) => Child[];
}

/** A screen that ends by calling `answer`. */
export type Question<Answer, Given = Context> = (answer: (value: Answer) => void) => Screen<Given>;

/** A sequence of screens. Once a newer flow has started, this one shows nothing more and its questions stay unanswered. */
export interface Flow<Given = Context> {
  show: (screen: Screen<Given>) => void;
  ask: <Answer>(question: Question<Answer, Given>) => Promise<Answer>;
}

interface CardOptions<Texts extends CommonTexts> {
  /** True on a page of our own, and false when embedded in a shop's. */
  isPage: boolean;
  language?: string;
  languages: Languages<Texts>;
  /** The page's own style sheet, which follows the common one. */
  styles: string;
}

/** A card in an element's shadow tree, with one screen at a time in it. Each page draws its own frame around that. */
export abstract class Card<Texts extends CommonTexts, Given = Context<Texts>> {
  /** Once the card is closed, its element may hold the next passenger's card. */
  isClosed = false;
  protected readonly root: ShadowRoot;
  readonly isPage: boolean;
  private readonly languages: Languages<Texts>;
  private language?: string;
  private flow?: Flow<Given>;
  private screen?: Screen<Given>;
  private drawn?: AbortController;
  /** Until the card is used, it must not take the focus from the page around it. */
  private isInUse = false;

  constructor(host: HTMLElement, { isPage, language, languages, styles }: CardOptions<Texts>) {
    this.isPage = isPage;
    this.language = language;
    this.languages = languages;
    this.root = host.shadowRoot ?? host.attachShadow({ mode: 'open' });
    // A constructed sheet needs no `style-src` from a shop's Content-Security-Policy.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(commonStyles + styles);
    this.root.adoptedStyleSheets = [sheet];
  }

  /** The card's children: the screen, and what stands around it. */
  protected abstract frame(context: Context<Texts>, screen: Screen<Given>): Child[];

  protected abstract documentTitle(t: Texts): string;

  /** The languages to try if none has been chosen. */
  protected wishes(): readonly (string | undefined)[] {
    return navigator.languages;
  }

  get texts(): Texts {
    return chooseLanguage(this.languages, [this.language, ...this.wishes()]);
  }

  startFlow({ takeFocus = false } = {}): Flow<Given> {
    this.isInUse ||= takeFocus;
    const flow: Flow<Given> = {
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

  protected setLanguage(code: string): void {
    this.language = code;
    this.draw('.header select');
  }

  protected picker(t: Texts): HTMLElement {
    const options = this.languages.map(({ code, name }) =>
      h('option', { value: code, lang: code, selected: code === t.code }, name),
    );
    const select = h('select', { ariaLabel: t.language }, ...options);
    select.onchange = () => this.setLanguage(select.value);
    return select;
  }

  private draw(focusOn: string | undefined): void {
    if (!this.screen) return;
    this.drawn?.abort();
    this.drawn = new AbortController();
    const t = this.texts;
    const [title, subtitle] = this.isPage ? (['h2', 'h3'] as const) : (['h3', 'h4'] as const);
    const context: Context<Texts> = {
      t,
      signal: this.drawn.signal,
      title: (text) => h(`${title}.title`, { tabIndex: -1 }, text),
      subtitle: (text) => h(`${subtitle}.subtitle`, null, text),
    };
    this.root.replaceChildren(h('div.card', { lang: t.code }, ...this.frame(context, this.screen)));
    if (this.isPage) {
      document.documentElement.lang = t.code;
      document.title = this.documentTitle(t);
    }
    if (focusOn) this.root.querySelector<HTMLElement>(focusOn)?.focus();
  }
}
