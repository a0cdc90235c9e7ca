import type { Verdict } from '#shared/protocol/results';
import { actions, badge, button, column, type Tone } from '#ui/components';
import { h } from '#ui/dom';
import type { IconName } from '#ui/icons';
import { lookOf, phaseList } from '#ui/phases';
import type { Screen } from '../card.js';
import { reasonList } from '../reasons.js';
import type { Judged } from '../upload.js';

/** All that the provider learns. */
export interface Status {
  result: Verdict;
  confirmation: string;
}

/** A verdict from the decorator comes without reasons: only the wallet that sent the certificate has those. */
export const verdict = (judged: Status | Judged, provider: string, tryAgain: () => void): Screen => ({
  step: 2,
  draw({ t, title, returnLink }) {
    const isOk = judged.result === 'OK';
    const [heading, advice] = t.verdicts[judged.result];
    const message = banner(lookOf(judged.result), title(heading), h('p', null, advice(provider)));
    message.role = 'status';
    const phases =
      'results' in judged && phaseList(t, judged, (findings) => reasonList(judged.explain(findings, t.code)));
    return [
      column(
        message,
        phases || (!isOk && h('p.muted.centred', null, t.reasonsElsewhere)),
        actions(!isOk && button('primary', tryAgain, t.tryAnother), returnLink(isOk ? 'primary' : 'secondary')),
      ),
    ];
  },
});

export const banner = ([tone, picture]: [Tone, IconName], heading: HTMLElement, advice: HTMLElement): HTMLElement =>
  h(`div.message.verdict.${tone}`, null, badge(tone, picture), heading, advice);
