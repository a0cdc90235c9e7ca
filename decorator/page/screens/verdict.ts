import type { CheckInBooking } from '#shared/protocol/messages';
import type { Verdict } from '#shared/protocol/results';
import type { Status } from '../booking.js';
import type { Screen } from '../card.js';
import { h } from '../dom.js';
import type { IconName } from '../icons.js';
import { type Phase, phasesOf } from '../phases.js';
import { chooseLanguage, type Texts } from '../texts/languages.js';
import type { Judged } from '../upload.js';
import { actions, badge, button, column, type Tone } from './components.js';

const LOOKS: Record<Phase['state'], [Tone, IconName]> = {
  passed: ['good', 'check'],
  open: ['doubt', 'warning'],
  failed: ['bad', 'cross'],
  skipped: ['plain', 'dash'],
};
const STATES: Record<Verdict, Phase['state']> = { OK: 'passed', CHK: 'open', NOK: 'failed' };

/** A verdict from the decorator comes without reasons: only the wallet that sent the certificate has those. */
export const verdict = (judged: Status | Judged, { qr, language }: CheckInBooking, tryAgain: () => void): Screen => ({
  step: 2,
  draw({ t, title, returnLink }) {
    const isOk = judged.result === 'OK';
    const [tone, picture] = LOOKS[STATES[judged.result]];
    const [heading, advice] = t.verdicts[judged.result];
    const provider = qr.serviceProvider;
    const phases = 'results' in judged && phasesOf(judged).map((phase) => row(t, phase, language));
    return [
      column(
        h(
          `div.message.verdict.${tone}`,
          { role: 'status' },
          badge(tone, picture),
          title(heading),
          h('p', null, advice(provider)),
        ),
        phases ? h('ul.phases', null, ...phases) : !isOk && h('p.muted.centred', null, t.reasonsElsewhere),
        actions(!isOk && button('primary', tryAgain, t.tryAnother), returnLink(isOk ? 'primary' : 'secondary')),
      ),
    ];
  },
});

function row(t: Texts, { type, state, reasons }: Phase, bookingLanguage: string): HTMLElement {
  const [tone, picture] = LOOKS[state];
  // The service words its reasons in the booking's language, whichever the page is switched to.
  const lang = chooseLanguage([bookingLanguage]).code;
  return h(
    'li',
    null,
    badge(tone, picture),
    h('strong', null, t.phases[type]),
    h(`span.state.small.${tone}`, null, t.states[state]),
    reasons.length > 0 && h('ul.reasons', { lang }, ...reasons.map((reason) => h('li', null, reason))),
  );
}
