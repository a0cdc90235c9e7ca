// `<dcc-check-in src="{checkInUrl}">`, for shops.
import { mountCheckIn } from './check-in.js';

class CheckInElement extends HTMLElement {
  static observedAttributes = ['src', 'lang'];
  #unmount?: () => void;
  #isLive = false;

  connectedCallback(): void {
    // A shop's script may have set `src` before this one was loaded, which hides the setter.
    if (Object.hasOwn(this, 'src')) {
      const { src } = this;
      Reflect.deleteProperty(this, 'src');
      this.src = src;
    }
    this.#isLive = true;
    this.#remount();
  }

  disconnectedCallback(): void {
    this.#isLive = false;
    this.#remount();
  }

  attributeChangedCallback(_name: string, before: string | null, after: string | null): void {
    if (before !== after) this.#remount();
  }

  get src(): string {
    return this.getAttribute('src') ?? '';
  }

  set src(url: string) {
    this.setAttribute('src', url);
  }

  #remount(): void {
    this.#unmount?.();
    const { src, lang: language } = this;
    this.#unmount = this.#isLive && src ? mountCheckIn(this, { src, language, isPage: false }) : undefined;
  }
}

if (!customElements.get('dcc-check-in')) customElements.define('dcc-check-in', CheckInElement);
