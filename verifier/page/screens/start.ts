import { parseTime } from '#shared/protocol/time';
import { typeNames } from '#ui/certificate-types';
import { badge, button, callout, column, rowList } from '#ui/components';
import { formatDate, formatTime } from '#ui/dates';
import { h, present } from '#ui/dom';
import { type Source, sourcesColumn } from '#ui/sources';
import type { Screen } from '../card.js';
import { placeName } from '../countries.js';
import { readPreferences } from '../preferences.js';
import { acceptedBy, lacksDestination, type Presets } from '../presets.js';
import type { Texts } from '../texts/languages.js';

export type Problem = keyof Texts['problems'];

/** The empty screen between two travellers. */
export const start = (
  presets: Presets,
  problem: Problem | undefined,
  choose: (chosen: Source | 'settings') => void,
): Screen => ({
  draw(context) {
    const { t, subtitle } = context;
    const isPast = (parseTime(presets.at ?? '') ?? Number.POSITIVE_INFINITY) * 1000 < Date.now();
    const sources = sourcesColumn(context, t.start, problem && t.problems[problem], choose);
    const conditions = h(
      'div.way',
      null,
      subtitle(t.start.conditions),
      lacksDestination(presets) && callout('doubt', t.start.noDestination),
      isPast && callout('doubt', t.start.pastTime),
      conditionList(t, presets),
      button('secondary', () => choose('settings'), t.settings.title),
    );
    return [h('div.halves', null, sources, conditions)];
  },
});

function conditionList(t: Texts, presets: Presets): HTMLElement {
  const { to, at, departure, category = '', dob, mode } = presets;
  const { labels } = t;
  return rowList([
    [labels.traveller, present([presets['given-name'], presets['family-name']]).join(' '), formatDate(t, dob ?? '')],
    [labels.destination, to ? placeName(t, to) : '', mode === 'cryptographic' ? t.start.withoutRules : ''],
    [labels.departure, formatTime(t, departure ?? '')],
    [labels.time, at ? formatTime(t, at) : t.start.now],
    [labels.accepted, typeNames(t, acceptedBy(presets))],
    [labels.category, category],
    [t.emergency.title, readPreferences().emergency.join(', ')],
  ]);
}

/** The cause is in English, for whoever wrote the link or the page. */
export const misconfigured = (cause: string): Screen => ({
  draw({ t, title }) {
    const [heading, advice] = t.misconfigured;
    const message = [badge('doubt', 'warning'), title(heading), h('p', null, advice), h('code', { lang: 'en' }, cause)];
    return [column(h('div.message', { role: 'alert' }, ...message))];
  },
});
