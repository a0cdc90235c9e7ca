import { actions, badge, button, column, spinner, type Tone } from '#ui/components';
import { h } from '#ui/dom';
import type { IconName } from '#ui/icons';
import { WalletError, type WalletErrorCode } from '#wallet/errors';
import type { Screen } from '../card.js';
import type { Texts } from '../texts/languages.js';

export type NoticeName = keyof Texts['notices'];

const NOTICES: Partial<Record<WalletErrorCode, NoticeName>> = {
  TOO_MANY_ATTEMPTS: 'tooManyAttempts',
  EXPIRED: 'interrupted',
  CLOSED: 'interrupted',
  REFUSED: 'interrupted',
  INSECURE_URL: 'unsafe',
  BAD_TOKEN: 'unsafe',
};

/** An error without a notice of its own is put down to the service being unavailable. */
export const noticeOf = (error: unknown): NoticeName =>
  (error instanceof WalletError && NOTICES[error.code]) || 'unavailable';

const LOOKS: Partial<Record<NoticeName, [Tone, IconName]>> = {
  expired: ['plain', 'clock'],
  cancelled: ['plain', 'cross'],
  closed: ['plain', 'cross'],
};

/** Says what happened and what to do next. */
export const notice = (name: NoticeName, retry?: () => void): Screen => ({
  draw({ t, title, returnLink }) {
    const [heading, advice] = t.notices[name];
    const [tone, picture] = LOOKS[name] ?? ['doubt', 'warning'];
    const message = h('div.message', { role: 'status' }, badge(tone, picture), title(heading), h('p', null, advice));
    return [
      column(
        message,
        actions(retry && button('primary', retry, t.tryAgain), returnLink(retry ? 'secondary' : 'primary')),
      ),
    ];
  },
});

export const busy = (name: keyof Texts['busy'], step?: Screen['step']): Screen => ({
  step,
  draw: ({ t, title }) => [spinner(title(t.busy[name]))],
});
