import type { CheckInBooking } from '#shared/protocol/messages';
import type { CheckResult } from '#shared/protocol/results';
import { actions, badge, button, column } from '#ui/components';
import { h } from '#ui/dom';
import { lookOf, phaseList } from '#ui/phases';
import { chooseLanguage } from '#ui/texts/languages';
import type { Status } from '../booking.js';
import type { Screen } from '../card.js';
import { LANGUAGES } from '../texts/languages.js';
import type { Judged } from '../upload.js';

/** A verdict from the decorator comes without reasons: only the wallet that sent the certificate has those. */
export const verdict = (judged: Status | Judged, { qr, language }: CheckInBooking, tryAgain: () => void): Screen => ({
  step: 2,
  draw({ t, title, returnLink }) {
    const isOk = judged.result === 'OK';
    const [tone, picture] = lookOf(judged.result);
    const [heading, advice] = t.verdicts[judged.result];
    const provider = qr.serviceProvider;
    const phases = 'results' in judged && phaseList(t, judged, (findings) => reasons(findings, language));
    return [
      column(
        h(
          `div.message.verdict.${tone}`,
          { role: 'status' },
          badge(tone, picture),
          title(heading),
          h('p', null, advice(provider)),
        ),
        phases || (!isOk && h('p.muted.centred', null, t.reasonsElsewhere)),
        actions(!isOk && button('primary', tryAgain, t.tryAnother), returnLink(isOk ? 'primary' : 'secondary')),
      ),
    ];
  },
});

function reasons(findings: CheckResult[], bookingLanguage: string): HTMLElement {
  const sentences = new Set(findings.map(({ details, identifier }) => details || identifier));
  // The service words its reasons in the booking's language, whichever the page is switched to.
  const lang = chooseLanguage(LANGUAGES, [bookingLanguage]).code;
  return h('ul.reasons', { lang }, ...[...sentences].map((sentence) => h('li', null, sentence)));
}
