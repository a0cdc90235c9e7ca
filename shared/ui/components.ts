import { type Child, h } from './dom.js';
import { type IconName, icon } from './icons.js';

export type Tone = 'good' | 'doubt' | 'bad' | 'plain';

/** The second half of a double click is ignored: it would land on the next screen, and might give its consent. */
export const button = (kind: 'primary' | 'secondary' | 'quiet', onclick: () => void, ...label: Child[]): HTMLElement =>
  h(`button.button.${kind}`, { type: 'button', onclick: ({ detail }) => detail > 1 || onclick() }, ...label);

export const actions = (...buttons: Child[]): HTMLElement => h('div.actions', null, ...buttons);

export const badge = (tone: Tone, name: IconName): HTMLElement => h(`span.badge.${tone}`, null, icon(name));

/** A boxed sentence that screen readers say at once. */
export const callout = (tone: Tone, text: string): HTMLElement =>
  h(`div.callout.${tone}`, { role: 'alert' }, badge(tone, 'warning'), h('p', null, text));

export const column = (...children: Child[]): HTMLElement => h('div.column', null, ...children);

export const spinner = (title: HTMLElement): HTMLElement => h('div.message.busy', null, h('span.spinner', null), title);

/** A label, then its lines. A row without a line is left out. */
export type Row = [string, ...string[]];

export function rowList(rows: Row[]): HTMLElement {
  const groups = rows.map(([label, ...lines]) => {
    const values = lines.filter(Boolean).map((line) => h('dd', null, line));
    return values.length > 0 && h('div', null, h('dt.muted', null, label), ...values);
  });
  return h('dl.conditions', null, ...groups);
}
