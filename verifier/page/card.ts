import * as ui from '#ui/card';
import { formatTime } from '#ui/dates';
import { type Child, h, present } from '#ui/dom';
import { icon } from '#ui/icons';
import { takeFiles } from '#ui/sources';
import { placeName } from './countries.js';
import type { Device } from './device.js';
import type { Presets } from './presets.js';
import styles from './styles.css';
import { syncBar } from './sync-bar.js';
import { LANGUAGES, type Texts } from './texts/languages.js';

export type Context = ui.Context<Texts>;
export type Screen = ui.Screen<Context>;
export type Flow = ui.Flow<Context>;

interface Owner {
  readonly presets: Presets;
  /** Missing until the presets have been found valid. */
  readonly device?: Device;
  onLanguage(code: string): void;
  onFiles(files: Blob[]): void;
}

/** The verifier's card: above each screen the destination and time, and below it the state of the trust data. */
export class Card extends ui.Card<Texts> {
  constructor(
    host: HTMLElement,
    isPage: boolean,
    private readonly owner: Owner,
  ) {
    super(host, { isPage, language: owner.presets.lang, languages: LANGUAGES, styles });
  }

  protected override documentTitle(t: Texts): string {
    return t.heading;
  }

  protected override setLanguage(code: string): void {
    this.owner.onLanguage(code);
    super.setLanguage(code);
  }

  protected override frame(context: Context, screen: Screen): Child[] {
    const { device } = this.owner;
    const body = h('div.body', null, ...screen.draw(context));
    takeFiles(body, (source) => Array.isArray(source) && this.owner.onFiles(source));
    return [this.header(context.t), body, device && syncBar(context, device)];
  }

  private header(t: Texts): HTMLElement {
    const { to, at } = this.owner.device ? this.owner.presets : ({} as Presets);
    const label = present([to && placeName(t, to), at && formatTime(t, at)]).join(' · ');
    const heading = h(this.isPage ? 'h1.heading' : 'h2.heading', null, icon('shield'), t.heading);
    return h(
      'div.header',
      null,
      h('div.brand', null, heading, this.isPage && this.picker(t)),
      label && h('p.label', null, icon('ticket'), label),
    );
  }
}
