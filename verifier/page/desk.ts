// The verifier's course: take a certificate, show its verdict, clear the screen, take the next.

import { isChunk } from '#certificates/shc/carriers';
import { prepareWorker } from '#scanner/browser/run-job';
import { messageOf } from '#shared/errors';
import type { Verdict } from '#shared/protocol/results';
import { spinner } from '#ui/components';
import { pickFrom } from '#ui/pick';
import type { Source } from '#ui/sources';
import { Card, type Flow, type Screen } from './card.js';
import { Device } from './device.js';
import { type Examination, examine } from './examine.js';
import { listenForCodes } from './keyboard.js';
import { readPreferences, savePreferences } from './preferences.js';
import { ATTRIBUTES, checkPresets, IN_FRAGMENT, type Presets } from './presets.js';
import { type Settings, settings } from './screens/settings.js';
import { misconfigured, type Problem, start } from './screens/start.js';
import { type Next, verdict } from './screens/verdict.js';
import { warmUpJudging } from './warm-up.js';

interface DeskOptions {
  presets: Presets;
  /** Given on the service's own page, where staff may change every preset. An element's attributes are fixed. */
  page?: { onPresets(presets: Presets): void; onIdle(): void };
}

/** How long the codes of a long health card wait for the others. */
const CHUNKS_MS = 30_000;
/** Most verdicts are on the screen sooner. On a slow device, drawing a spinner or starting a worker would delay them. */
const PATIENCE_MS = 300;
const BEST_FIRST: Verdict[] = ['OK', 'CHK', 'NOK'];

const checking: Screen = { draw: ({ t, title }) => [spinner(title(t.checking))] };

export class Desk {
  presets: Presets;
  device?: Device;
  private readonly card: Card;
  private readonly mounted = new AbortController();
  private readonly chunks = new Set<string>();
  private flow?: Flow;

  constructor(
    private readonly host: HTMLElement,
    private readonly options: DeskOptions,
  ) {
    this.presets = options.presets;
    this.card = new Card(host, options.page !== undefined, this);
    void this.open();
  }

  close(): void {
    this.flow = undefined;
    this.mounted.abort();
    this.card.close();
  }

  onLanguage(lang: string): void {
    this.change({ lang });
  }

  onFiles(files: Blob[]): void {
    void this.take(files);
  }

  private async open(): Promise<void> {
    const { signal } = this.mounted;
    try {
      checkPresets(this.presets, this.options.page ? IN_FRAGMENT : ATTRIBUTES);
      this.device = await Device.open(this.presets);
    } catch (error) {
      return this.card.startFlow().show(misconfigured(messageOf(error)));
    }
    if (signal.aborted) return;
    this.change({});
    this.device.keepSynced(signal);
    prepareWorker();
    setTimeout(warmUpJudging);
    listenForCodes(this.host, signal, {
      onTyping: () => this.startFlow().show(checking),
      onText: (text) => void this.takeText(text),
      onFiles: (files) => this.onFiles(files),
    });
    void this.wait(this.card.startFlow());
  }

  /** Whatever was going on is dropped: its verdict is neither shown nor reported. */
  private startFlow(): Flow {
    this.flow = this.card.startFlow({ takeFocus: true });
    return this.flow;
  }

  private change(presets: Presets): void {
    this.presets = { ...this.presets, ...presets };
    this.options.page?.onPresets(this.presets);
  }

  private async wait(flow: Flow, problem?: Problem): Promise<void> {
    const chosen = await flow.ask<Source | 'settings'>((answer) => start(this.presets, problem, answer));
    void (chosen === 'settings' ? this.editSettings(flow) : this.take(chosen));
  }

  private async editSettings(flow: Flow): Promise<void> {
    const fixed = this.options.page ? {} : this.options.presets;
    const current = { presets: this.presets, emergency: readPreferences().emergency };
    const status = this.device?.verifier.status();
    const saved = await flow.ask<Settings | undefined>((answer) => settings(current, fixed, status, answer));
    if (saved) {
      this.change(saved.presets);
      savePreferences({ emergency: saved.emergency });
      if (saved.countries) void this.device?.sync(saved.countries);
    }
    void this.wait(flow);
  }

  private takeText(text: string): Promise<void> {
    if (!isChunk(text)) return this.take([new Blob([text])], 'notScanned');
    this.chunks.add(text);
    setTimeout(() => this.chunks.delete(text), CHUNKS_MS);
    return this.take([new Blob([[...this.chunks].join('\n')])], 'moreCodes');
  }

  /** `ifNone` replaces the problem, whose words are about a file. */
  private async take(source: Source, ifNone?: Problem): Promise<void> {
    const { device } = this;
    if (!device) return;
    const flow = this.startFlow();
    const picked = await pickFrom(source, flow);
    if (!Array.isArray(picked)) return this.wait(flow, picked === 'noReader' ? picked : (ifNone ?? picked));
    this.chunks.clear();
    const next = await this.showVerdicts(flow, device, picked);
    // Nothing here awaits the next traveller, which would keep this one's certificate in memory.
    if (next === 'next' && source === 'camera') return this.take(source);
    this.options.page?.onIdle();
    return this.wait(flow);
  }

  /** Shows the verdicts one after another, and gives what staff chose at the last one that they saw. */
  private async showVerdicts(flow: Flow, device: Device, texts: string[]): Promise<Next> {
    const examineIn = (text: string, lang = this.card.texts.code) => examine(device.verifier, text, this.presets, lang);
    const spinning = setTimeout(() => flow.show(checking), PATIENCE_MS);
    await device.whenUsable();
    const all = await Promise.all(texts.map((text) => examineIn(text))).finally(() => clearTimeout(spinning));
    // A file may hold a whole family's certificates, or each of one person's doses.
    if (this.presets['family-name']) all.sort((a, b) => BEST_FIRST.indexOf(a.result) - BEST_FIRST.indexOf(b.result));

    for (let index = 0; ; ) {
      const examination = all[index] as Examination;
      const asked = flow.ask<Next>((answer) =>
        verdict({
          examination,
          presets: this.presets,
          place: [index + 1, all.length],
          emergency: readPreferences().emergency,
          examineIn: (lang) => examineIn(examination.text, lang),
          take: (source) => void this.take(source),
          answer,
        }),
      );
      if (this.flow === flow) this.report(examination.result);
      setTimeout(prepareWorker, PATIENCE_MS);
      const next = await asked;
      if (next === 'synchronise') {
        flow.show(checking);
        await device.sync();
        all.splice(0, all.length, ...(await Promise.all(all.map(({ text }) => examineIn(text)))));
      } else if (next !== 'next' || ++index === all.length) return next;
    }
  }

  private report(result: Verdict): void {
    this.host.dispatchEvent(new CustomEvent('dcc-verified', { detail: { result }, bubbles: true, composed: true }));
  }
}
