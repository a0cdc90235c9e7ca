import type { CheckInBooking } from '#shared/protocol/messages';
import type { Context, Screen } from '../card.js';
import { h } from '../dom.js';
import { icon } from '../icons.js';
import type { Texts } from '../texts/languages.js';
import { button, callout } from './components.js';
import { qrCode } from './qr-code.js';

export type Source = Blob[] | 'camera' | 'paste';

export type Problem = keyof Texts['problems'];

/** What a source gave: certificates, or why there are none; `undefined` if the traveller went back. */
export type Picked = string[] | Problem | undefined;

/** Systems know no media type for some of these kinds, so they are named by their endings. */
const ACCEPTED = 'image/*,.heic,.heif,.avif,application/pdf,text/*,.csv,.json,.eml,.pkpass,.pkpasses,.zip';

type Choose = (source: Source) => void;

/** The two ways in, side by side: a certificate from this device, and a wallet app. */
export const start = (booking: CheckInBooking, problem: Problem | undefined, choose: Choose): Screen => ({
  step: 0,
  draw(context) {
    const { t, title } = context;
    const upload = h(
      'div.way',
      null,
      title(t.start.title),
      h('p.muted', null, t.start.intro),
      problem && callout('bad', t.problems[problem]),
      dropZone(context, choose),
      h(
        'div.pair',
        null,
        button('secondary', () => choose('camera'), icon('camera'), t.start.camera),
        button('secondary', () => choose('paste'), icon('paste'), t.start.paste),
      ),
    );
    const ways = h('div.ways', null, upload, walletApp(context, booking));
    takeFiles(ways, choose);
    return [ways];
  },
});

function dropZone({ t }: Context, choose: Choose): HTMLElement {
  const input = h('input', { type: 'file', multiple: true, accept: ACCEPTED });
  input.onchange = () => input.files?.length && choose([...input.files]);
  return h(
    'label.drop',
    null,
    input,
    h('span.button.primary', null, icon('upload'), t.start.chooseFile),
    h('span.muted.small', null, t.start.dropHint),
  );
}

/** Files may be dropped or pasted anywhere on the screen: a near miss would make the browser open the file instead. */
function takeFiles(area: HTMLElement, choose: Choose): void {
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

const walletApp = ({ t, subtitle }: Context, { qr, deepLink }: CheckInBooking): HTMLElement =>
  h(
    'div.way.app',
    null,
    subtitle(t.start.appTitle),
    h('p.muted.small', null, t.start.appIntro),
    qrCode(JSON.stringify(qr), t.start.qrCode),
    deepLink.startsWith('dcc:') && h('a.button.secondary', { href: deepLink }, icon('phone'), t.start.openApp),
  );
