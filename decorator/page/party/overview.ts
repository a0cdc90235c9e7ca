// The party by name, with a row for each check. It changes in place, so that news never interrupts choosing a file.
import { typeNames } from '#ui/certificate-types';
import { actions, badge, button, callout, column, type Tone } from '#ui/components';
import { formatDate } from '#ui/dates';
import { type Child, h, present } from '#ui/dom';
import { type IconName, icon } from '#ui/icons';
import { lookOf } from '#ui/phases';
import { dropZone, otherSources, type Problem, type Source, takeFiles } from '#ui/sources';
import type { Screen } from '../card.js';
import { reasonList } from '../reasons.js';
import type { NoticeName } from '../screens/notice.js';
import { invitation } from '../screens/start.js';
import { banner } from '../screens/verdict.js';
import type { Texts } from '../texts/languages.js';
import type { Check, Leg, OpenCheck, Trip } from './trip.js';

/** Where certificates come from, the last ones again, or the check for which a wallet app is to be used. */
export type Action = Source | 'retry' | OpenCheck;

/** What came of the last action, if it got as far as no check. */
export type Note = { problem: Problem } | { notice: NoticeName } | undefined;

type Act = (action: Action) => void;

const isRetriable = (outcome: unknown): boolean =>
  typeof outcome === 'string' && outcome !== 'cancelled' && outcome !== 'tooManyAttempts';

export const overview = (trip: Trip, note: Note, act: Act): Screen => ({
  draw({ t, title, subtitle, signal, returnLink }) {
    const [heading, advice] = [title(''), h('p', null)];
    const summary = h('div.summary', { role: 'status' });
    const outcomes = trip.openChecks.map((check) => trip.outcomeOf(check));
    const canRetry = [note && 'notice' in note && note.notice, ...outcomes].some(isRetriable);
    const upload = h(
      'div.way',
      null,
      note && noteOf(t, note),
      canRetry && actions(button('primary', () => act('retry'), t.tryAgain)),
      dropZone(t, act),
      otherSources(t, act),
    );
    const people = h('ul.people', null);
    const leave = actions();
    const ways = h('div.ways.party', null, upload, h('div.way', null, subtitle(t.party.travellers), people, leave));
    takeFiles(ways, act);

    let shown: Stage | undefined;
    trip.follow(signal, () => {
      const stage = stageOf(trip);
      keepingFocus(people, heading, () => {
        people.replaceChildren(...trip.party.travellers.map(({ id, name }) => person(t, trip, id, name, act)));
        if (stage === shown) return;
        [heading.textContent, advice.textContent] = t.party.stages[stage](trip.party.provider);
        const look = LOOKS[stage];
        summary.replaceChildren(...(look ? [banner(look, heading, advice)] : [heading, advice]));
        upload.hidden = Boolean(look);
        leave.replaceChildren(...present([stage !== 'start' && returnLink(look ? 'primary' : 'secondary')]));
      });
      shown = stage;
    });
    return [summary, ways];
  },
});

type Stage = keyof Texts['party']['stages'];

const LOOKS: Partial<Record<Stage, [Tone, IconName]>> = { cleared: lookOf('OK'), staff: lookOf('CHK') };

function stageOf(trip: Trip): Stage {
  const { checks } = trip.party;
  if (trip.isCleared) return 'cleared';
  if (trip.openChecks.length) {
    return checks.some((check) => check.confirmation || typeof trip.outcomeOf(check) === 'object') ? 'more' : 'start';
  }
  return checks.some(({ decided, cleared }) => decided && !cleared) ? 'staff' : 'more';
}

function noteOf(t: Texts, note: NonNullable<Note>): HTMLElement {
  if ('problem' in note) return callout('bad', t.problems[note.problem]);
  return callout('doubt', note.notice === 'cancelled' ? t.party.declined : t.notices[note.notice].join('. '));
}

/** Puts the focus back on the same check's button after `redraw`, or on `fallback` if what had it has gone. */
function keepingFocus(list: HTMLElement, fallback: HTMLElement, redraw: () => void): void {
  const root = list.getRootNode() as Partial<ShadowRoot>;
  const focused = root.activeElement;
  redraw();
  if (!focused || (root.activeElement === focused && !focused.closest('[hidden]'))) return;
  ([...list.querySelectorAll('button')].find(({ id }) => id === focused.id) ?? fallback).focus();
}

function person(t: Texts, trip: Trip, id: string, name: string, act: Act): HTMLElement {
  const rows = trip.party.checks.filter(({ traveller }) => traveller === id).map((check) => row(t, trip, check, act));
  const checks = rows.length ? h('ul.checks', null, ...rows) : h('p.muted.small', null, t.party.states['not-required']);
  return h('li.panel', null, h('strong', null, h('bdi', null, name)), checks);
}

function row(t: Texts, trip: Trip, check: Check, act: Act): HTMLElement {
  const status = trip.statusOf(check);
  const state = check.decided ? (check.cleared ? 'staffAccepted' : 'staffRefused') : status;
  const [tone, picture] = STATE_LOOKS[state];
  const open = trip.openChecks.find(({ id }) => id === check.id);
  const route = routeOf(t, trip, check);
  const useApp = open && button('quiet', () => act(open), icon('phone'), t.party.useApp);
  if (useApp) {
    useApp.id = `app-${check.id}`;
    useApp.ariaLabel = `${t.party.useApp}: ${nameOf(trip, check)}, ${route}`;
  }
  return h(
    'li',
    null,
    badge(tone, picture),
    h(
      'div.lines',
      null,
      h('span', null, route),
      h('span.muted.small', null, `${dayOf(t, trip, check)} · ${typeNames(t, check.accept)}`),
      h(`span.state.small.${tone}`, null, t.party.states[state]),
      open && explanation(t, trip, check),
      useApp,
    ),
  );
}

const STATE_LOOKS: Record<keyof Texts['party']['states'], [Tone, IconName]> = {
  waiting: ['plain', 'clock'],
  declined: ['plain', 'cross'],
  'not-required': ['plain', 'dash'],
  OK: lookOf('OK'),
  CHK: lookOf('CHK'),
  NOK: lookOf('NOK'),
  staffAccepted: lookOf('OK'),
  staffRefused: lookOf('NOK'),
};

function explanation(t: Texts, trip: Trip, check: Check): Child {
  const outcome = trip.outcomeOf(check);
  if (typeof outcome === 'object') return reasonList(outcome.explain(outcome.results, t.code));
  if (outcome) return h('p.small', null, t.notices[outcome].join('. '));
  return check.confirmation && h('p.muted.small', null, t.reasonsElsewhere);
}

const legOf = ({ party }: Trip, check: Check): Leg | undefined => party.legs.find(({ id }) => id === check.leg);
const nameOf = ({ party }: Trip, check: Check): string =>
  party.travellers.find(({ id }) => id === check.traveller)?.name ?? '';

/** The day as the ticket has it, since the times carry their own offsets. */
const dayOf = (t: Texts, trip: Trip, check: Check): string =>
  formatDate(t, legOf(trip, check)?.departure.slice(0, 10) ?? '');

export function routeOf(t: Texts, trip: Trip, check: Check): string {
  const { from = '', to = '' } = legOf(trip, check) ?? {};
  const countries = new Intl.DisplayNames(t.locale, { type: 'region' });
  const names = [from, to].filter(Boolean).map((place) => countries.of(place.slice(0, 2)));
  return [...new Set(names)].join(' → ');
}

const progressOf = (check: Check | undefined): string =>
  [check?.status, check?.cleared, check?.decided, check?.confirmation].join();

/** One check's QR code, until that check changes. */
export const walletScreen = (trip: Trip, check: OpenCheck, back: () => void): Screen => ({
  draw({ t, title, signal }) {
    trip.follow(signal, () => {
      if (progressOf(trip.party.checks.find(({ id }) => id === check.id)) !== progressOf(check)) back();
    });
    return [
      column(
        title(t.party.appTitle(nameOf(trip, check))),
        h('p.muted', null, `${routeOf(t, trip, check)} · ${typeNames(t, check.accept)}`),
        h('p', null, t.start.appIntro),
        ...invitation(t, check),
        h('p.muted.small', null, t.party.appNeeds),
        actions(button('secondary', back, t.back)),
      ),
    ];
  },
});
