// The controls with which a certificate is given: a file, the camera or pasted text.
import type { Context } from './card.js';
import { button, callout } from './components.js';
import { h } from './dom.js';
import { icon } from './icons.js';
import type { CommonTexts } from './texts/en.js';

export type Source = Blob[] | 'camera' | 'paste';

export type Problem = keyof CommonTexts['problems'];

/** What a source gave: certificates, or why there are none; `undefined` if the user went back. */
export type Picked = string[] | Problem | undefined;

/** Systems know no media type for some of these kinds, so they are named by their endings. */
const ACCEPTED =
  'image/*,.heic,.heif,.avif,application/pdf,text/*,.csv,.json,.eml,.pkpass,.pkpasses,.smart-health-card,.zip';

export type Choose = (source: Source) => void;

export function dropZone(t: CommonTexts, choose: Choose): HTMLElement {
  const input = h('input', { type: 'file', multiple: true, accept: ACCEPTED });
  input.onchange = () => input.files?.length && choose([...input.files]);
  return h(
    'label.drop',
    null,
    input,
    h('span.button.primary', null, icon('upload'), t.sources.chooseFile),
    h('span.muted.small', null, t.sources.dropHint),
  );
}

/** Files may be dropped or pasted anywhere on the screen: a near miss would make the browser open the file instead. */
export function takeFiles(area: HTMLElement, choose: Choose): void {
  const take = (event: Event, data: DataTransfer | null) => {
    area.classList.remove('dragging');
    if (!data?.files.length) return;
    event.preventDefault();
    choose([...data.files]);
  };
  area.ondragover = (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    area.classList.add('dragging');
  };
  area.ondragleave = () => area.classList.remove('dragging');
  area.ondrop = (event) => take(event, event.dataTransfer);
  area.onpaste = (event) => take(event, event.clipboardData);
}

export const otherSources = (t: CommonTexts, choose: Choose): HTMLElement =>
  h(
    'div.pair',
    null,
    button('secondary', () => choose('camera'), icon('camera'), t.sources.camera),
    button('secondary', () => choose('paste'), icon('paste'), t.sources.paste),
  );

/** A start screen's heading and introduction, the last problem, and all three controls. */
export const sourcesColumn = (
  { t, title }: Context,
  start: { title: string; intro: string },
  problem: string | undefined,
  choose: Choose,
): HTMLElement =>
  h(
    'div.way',
    null,
    title(start.title),
    h('p.muted', null, start.intro),
    problem && callout('bad', problem),
    dropZone(t, choose),
    otherSources(t, choose),
  );
