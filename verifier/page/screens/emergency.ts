// Emergency mode: all that a certificate holds, and an anonymous copy for whoever looks into its fault.
import { capture } from '#backup/capture/capture';
import { openEnvelope } from '#certificates/formats';
import { actions, button, callout } from '#ui/components';
import { h } from '#ui/dom';
import type { Context } from '../card.js';
import { type Contents, flatten } from '../contents.js';
import type { Examination } from '../examine.js';
import type { Texts } from '../texts/languages.js';

export function emergencyPanel(context: Context, { text, isAuthentic }: Examination, contents: Contents): HTMLElement {
  const { t, subtitle } = context;
  const parts = (['header', 'claims', 'payload'] as const).map((part) => table(t.emergency[part], contents[part]));
  return h(
    'div.apart',
    null,
    subtitle(t.emergency.title),
    !isAuthentic && callout('bad', t.unverified),
    ...parts,
    h('details', null, h('summary', null, 'JSON'), h('pre', { translate: false }, toText(contents))),
    typeof openEnvelope(text) !== 'string' && captureOffer(context, text),
  );
}

function toText(contents: Contents): string {
  try {
    return JSON.stringify(contents, null, 2);
  } catch {
    // An unverified health card can be nested more deeply than the stack allows.
    return '…';
  }
}

function table(caption: string, part: unknown): HTMLElement {
  const rows = flatten(part).map(([path, value]) =>
    h('tr', null, h('th', { scope: 'row' }, path || '–'), h('td', null, String(value))),
  );
  return h('table', null, h('caption', null, caption), h('tbody', { translate: false }, ...rows));
}

function captureOffer({ t, signal }: Context, text: string): HTMLElement {
  const place = h('div', null);
  function offer(): HTMLElement {
    const start = button('secondary', ask, t.emergency.capture);
    place.replaceChildren(start);
    return start;
  }
  function ask(): void {
    const agree = () => {
      save(text, signal);
      offer().focus();
    };
    const question = consent(t, agree, () => offer().focus());
    place.replaceChildren(question);
    question.focus();
  }
  offer();
  return place;
}

const consent = ({ emergency }: Texts, agree: () => void, decline: () => void): HTMLElement =>
  h(
    'div.consent',
    { tabIndex: -1, role: 'group', ariaLabel: emergency.ask },
    h('strong', null, emergency.ask),
    h('p', null, emergency.explain),
    actions(button('primary', agree, emergency.agrees), button('secondary', decline, emergency.declines)),
  );

function save(text: string, signal: AbortSignal): void {
  const href = URL.createObjectURL(new Blob([capture(text)], { type: 'application/zip' }));
  signal.addEventListener('abort', () => URL.revokeObjectURL(href));
  h('a', { href, download: 'capture.zip' }).click();
}
