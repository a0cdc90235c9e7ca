// `<dcc-verifier to="NL">`, for a shop's own desk page.
import { Desk } from './desk.js';
import { ATTRIBUTES } from './presets.js';

class VerifierElement extends HTMLElement {
  static observedAttributes = ATTRIBUTES;
  #desk?: Desk;
  #isDue = false;

  connectedCallback(): void {
    this.#remount();
  }

  disconnectedCallback(): void {
    this.#remount();
  }

  attributeChangedCallback(_name: string, before: string | null, after: string | null): void {
    if (before !== after) this.#remount();
  }

  /** The last traveller's verdict goes at once. The next desk waits until the shop's script has set all attributes. */
  #remount(): void {
    this.#desk?.close();
    this.#desk = undefined;
    if (this.#isDue) return;
    this.#isDue = true;
    queueMicrotask(() => {
      this.#isDue = false;
      const given = ATTRIBUTES.filter((name) => this.hasAttribute(name));
      const presets = Object.fromEntries(given.map((name) => [name, this.getAttribute(name)]));
      if (this.isConnected) this.#desk = new Desk(this, { presets });
    });
  }
}

if (!customElements.get('dcc-verifier')) customElements.define('dcc-verifier', VerifierElement);
