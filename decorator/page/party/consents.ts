// The two consents, each asked once for the whole party.

import type { QrContent } from '#shared/protocol/messages';
import { typeNames } from '#ui/certificate-types';
import { actions, button, callout, column } from '#ui/components';
import { type Child, h } from '#ui/dom';
import { icon } from '#ui/icons';
import type { Attempt } from '#wallet/attempt';
import type { OfferedCertificate } from '#wallet/certificates';
import { showConditions } from '#wallet/conditions';
import type { HolderGroup } from '#wallet/holders';
import type { ValidationService } from '#wallet/options';
import type { Screen } from '../card.js';
import { conditionsList } from '../screens/conditions.js';
import { declining, lines, proofLine, sendFacts, startFacts, warningText, whoLines } from '../screens/consents.js';
import type { Texts } from '../texts/languages.js';
import { routeOf } from './overview.js';
import type { OpenCheck, Traveller, Trip } from './trip.js';

export type Consent = 'agree' | 'decline' | 'back';
type Answer = (consent: Consent) => void;

/** The first consent's screen changes `traveller`. Certificates without one are not sent. */
export interface Assignment {
  group: HolderGroup;
  traveller: Traveller | undefined;
}

/** The second consent's screen changes `chosen`. A check without one is left as it is. */
export interface Sending {
  check: OpenCheck;
  attempt: Attempt;
  offered: OfferedCertificate[];
  chosen: OfferedCertificate | undefined;
}

export const consentToStartAll = (trip: Trip, qr: QrContent, assignments: Assignment[], answer: Answer): Screen => ({
  step: 1,
  draw({ t, title, subtitle }) {
    const travellers = trip.party.travellers.filter((traveller) => trip.openChecksOf(traveller).length > 0);
    const [notes, buttons] = [h('div.warnings', null), actions()];
    const update = (): void => {
      const missing = travellers.filter(({ id }) => !assignments.some(({ traveller }) => traveller?.id === id));
      const names = missing.map(({ name }) => name).join(', ');
      notes.replaceChildren(...(names ? [callout('doubt', t.party.noneFor(names))] : []));
      buttons.replaceChildren(...choices(t, missing.length < travellers.length, answer));
    };
    update();
    const rows = assignments.map((assignment) => {
      const { group } = assignment;
      const proofs = group.certificates.map(({ description }) => proofLine(t, description));
      const select = chooser(
        travellers,
        ({ name }) => name,
        t.party.nobody,
        assignment.traveller,
        (traveller) => {
          assignment.traveller = traveller;
          update();
        },
      );
      const holder = h('div.holder', null, icon('sheet'), lines([...whoLines(t, group), ...proofs].filter(Boolean)));
      return h('li.panel', null, holder, h('label.choice', null, h('span.muted.small', null, t.party.useFor), select));
    });
    return [
      column(
        h('p.eyebrow', null, t.consent.count(1)),
        title(t.consent.startTitle),
        subtitle(t.party.found),
        h('ul.options', null, ...rows),
        notes,
        ...startFacts(t, trip.party.provider, qr.consent, trip.party.consents),
        buttons,
        declining(t, () => answer('decline'), t.party.declineHint),
      ),
    ];
  },
});

export const consentToSendAll = (trip: Trip, service: ValidationService, all: Sending[], answer: Answer): Screen => ({
  step: 1,
  draw({ t, title, subtitle }) {
    const buttons = actions();
    const update = (): void =>
      buttons.replaceChildren(
        ...choices(
          t,
          all.some(({ chosen }) => chosen),
          answer,
        ),
      );
    update();
    const people = trip.party.travellers.flatMap(({ id, name }) => {
      const rows = all.filter(({ check }) => check.traveller === id).map((each) => sendingRow(t, trip, each, update));
      return rows.length ? [subtitle(name), h('ul.options', null, ...rows)] : [];
    });
    return [
      column(
        h('p.eyebrow', null, t.consent.count(2)),
        title(t.party.sendTitle),
        ...people,
        sendFacts(t, trip.party.provider, service),
        buttons,
        declining(t, () => answer('decline'), t.party.declineHint),
      ),
    ];
  },
});

function sendingRow(t: Texts, trip: Trip, sending: Sending, onChange: () => void): HTMLElement {
  const { mode, conditions } = sending.attempt;
  const warnings = h('div.warnings', null);
  const contents = h('p.muted.small', null);
  const describeChoice = (): void => {
    // A list on a phone cuts a long line short, and the holder must see all that a certificate discloses.
    const description = sending.chosen?.description;
    contents.hidden = !description || description.proofs.length < 2;
    contents.textContent = proofLine(t, description);
    const accepted = typeNames(t, showConditions(conditions, t.locale).accepted);
    const texts = sending.chosen?.warnings.map((name) => warningText(t, name, conditions));
    warnings.replaceChildren(...(texts ?? [t.party.stillNeeded(accepted)]).map((text) => callout('doubt', text)));
  };
  describeChoice();
  const nameOf = ({ description }: OfferedCertificate): string => proofLine(t, description);
  const select = chooser(sending.offered, nameOf, t.party.sendNothing, sending.chosen, (certificate) => {
    sending.chosen = certificate;
    describeChoice();
    onChange();
  });
  const label = h('label.choice', null, h('strong', null, routeOf(t, trip, sending.check)), select);
  return h('li.panel', null, label, contents, warnings, conditionsList(t, mode, conditions));
}

/** There is nothing to agree to while nothing would be sent. */
const choices = (t: Texts, canAgree: boolean, answer: Answer): HTMLElement[] => [
  ...(canAgree ? [button('primary', () => answer('agree'), t.consent.agree)] : []),
  button(canAgree ? 'secondary' : 'primary', () => answer('back'), t.party.otherFiles),
];

/** A list of `items`, with `none` as its last entry. */
function chooser<Item>(
  items: Item[],
  nameOf: (item: Item) => string,
  none: string,
  chosen: Item | undefined,
  choose: (item: Item | undefined) => void,
): Child {
  const options = [...items.map(nameOf), none].map((name) => h('option', null, name));
  const select: HTMLSelectElement = h('select', { onchange: () => choose(items[select.selectedIndex]) }, ...options);
  select.selectedIndex = chosen && items.includes(chosen) ? items.indexOf(chosen) : items.length;
  return select;
}
