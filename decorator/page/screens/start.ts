import type { CheckInBooking } from '#shared/protocol/messages';
import { type Child, h } from '#ui/dom';
import { icon } from '#ui/icons';
import { type Choose, type Problem, sourcesColumn, takeFiles } from '#ui/sources';
import type { Context, Screen } from '../card.js';
import type { Texts } from '../texts/languages.js';
import { qrCode } from './qr-code.js';

/** The two ways in, side by side: a certificate from this device, and a wallet app. */
export const start = (booking: CheckInBooking, problem: Problem | undefined, choose: Choose): Screen => ({
  step: 0,
  draw(context) {
    const { t } = context;
    const upload = sourcesColumn(context, t.start, problem && t.problems[problem], choose);
    const ways = h('div.ways', null, upload, walletApp(context, booking));
    takeFiles(ways, choose);
    return [ways];
  },
});

const walletApp = ({ t, subtitle }: Context, booking: CheckInBooking): HTMLElement =>
  h(
    'div.way.app',
    null,
    subtitle(t.start.appTitle),
    h('p.muted.small', null, t.start.appIntro),
    ...invitation(t, booking),
  );

/** The QR code for an app on another device, and the link for one on this device. */
export const invitation = (t: Texts, { qr, deepLink }: Pick<CheckInBooking, 'qr' | 'deepLink'>): Child[] => [
  qrCode(JSON.stringify(qr), t.start.qrCode),
  deepLink.startsWith('dcc:') && h('a.button.secondary', { href: deepLink }, icon('phone'), t.start.openApp),
];
