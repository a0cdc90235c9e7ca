import type { Description } from '#certificates/description';
import type { Conditions } from '#shared/protocol/conditions';
import { consentIn } from '#shared/protocol/consent';
import { typeNames } from '#ui/certificate-types';
import { actions, button, callout, column } from '#ui/components';
import { formatDate } from '#ui/dates';
import { type Child, h } from '#ui/dom';
import { type IconName, icon } from '#ui/icons';
import { showConditions } from '#wallet/conditions';
import type { OfferedCertificate, SendRequest, StartRequest } from '#wallet/index';
import type { ValidationService } from '#wallet/options';
import type { Screen } from '../card.js';
import type { Texts } from '../texts/languages.js';
import { conditionsList } from './conditions.js';

/** `undefined` declines. */
type Answer<Choice> = (choice: Choice | undefined) => void;

/** The provider's consent text by language, if it has several. */
type Consents = Record<string, string> | undefined;

export const consentToStart = (
  { provider, consent }: StartRequest,
  consents: Consents,
  answer: Answer<true>,
): Screen => ({
  step: 1,
  draw: ({ t, title }) => [
    column(
      h('p.eyebrow', null, t.consent.count(1)),
      title(t.consent.startTitle),
      ...startFacts(t, provider, consent, consents),
      actions(button('primary', () => answer(true), t.consent.agree)),
      declining(t, () => answer(undefined)),
    ),
  ],
});

export function serviceChoice(services: ValidationService[], answer: Answer<ValidationService>): Screen {
  let chosen = services[0];
  return {
    step: 1,
    draw({ t, title }) {
      const options = services.map((service) =>
        option(service === chosen, [service.name, new URL(service.url).host], () => {
          chosen = service;
        }),
      );
      return [
        column(
          title(t.consent.serviceTitle),
          h('div.options', { role: 'radiogroup', ariaLabel: t.consent.serviceTitle }, ...options),
          actions(button('primary', () => answer(chosen), t.continue)),
          declining(t, () => answer(undefined)),
        ),
      ];
    },
  };
}

export function consentToSend(request: SendRequest, answer: Answer<OfferedCertificate | 'another'>): Screen {
  const { provider, service, mode, conditions, certificates } = request;
  let [chosen] = certificates;
  return {
    step: 1,
    draw({ t, title, subtitle }) {
      const warnings = h('div.warnings', null);
      const buttons = actions();
      const select = (certificate: OfferedCertificate) => {
        chosen = certificate;
        warnings.replaceChildren(...chosen.warnings.map((name) => callout('doubt', warningText(t, name, conditions))));
        // After a warning, choosing another certificate becomes the main button.
        const isDoubtful = chosen.warnings.length > 0;
        const agree = button(isDoubtful ? 'secondary' : 'primary', () => answer(chosen), t.consent.agree);
        const another = button(isDoubtful ? 'primary' : 'secondary', () => answer('another'), t.consent.another);
        buttons.replaceChildren(...(isDoubtful ? [another, agree] : [agree, another]));
      };
      select(chosen);
      const options = certificates.map((each) => option(each === chosen, describe(t, each), () => select(each)));

      return [
        column(
          h('p.eyebrow', null, t.consent.count(2)),
          title(t.consent.sendTitle),
          certificates.length > 1 && h('p.muted', null, t.consent.several),
          certificates.length > 1
            ? h('div.options', { role: 'radiogroup', ariaLabel: t.consent.several }, ...options)
            : h('div.option', null, icon('sheet'), lines(describe(t, chosen))),
          warnings,
          subtitle(t.conditions.title),
          conditionsList(t, mode, conditions),
          sendFacts(t, provider, service),
          buttons,
          declining(t, () => answer(undefined)),
        ),
      ];
    },
  };
}

export const startFacts = (t: Texts, provider: string, consent: string, consents: Consents): Child[] => [
  facts(['ticket', t.consent.bookingGoes(provider)], ['lock', t.consent.certificateStays]),
  h(
    'figure.quote',
    null,
    h('figcaption.muted.small', null, t.consent.providerSays(provider)),
    h('p', null, consents ? consentIn(t.code, consents) : consent),
  ),
];

export const sendFacts = (t: Texts, provider: string, { name, url }: ValidationService): HTMLElement =>
  facts(
    ['lock', t.consent.serviceGets(`${name} (${new URL(url).host})`)],
    ['ticket', t.consent.providerGets(provider)],
  );

export function warningText(t: Texts, name: OfferedCertificate['warnings'][number], conditions: Conditions): string {
  const shown = showConditions(conditions, t.locale);
  if (name === 'UNREADABLE') return t.warnings.unreadable;
  if (name === 'WRONG_TYPE') return t.warnings.wrongType(typeNames(t, shown.accepted));
  return t.warnings.otherPerson([shown.name, formatDate(t, shown.dateOfBirth)].filter(Boolean).join(', '));
}

const describe = (t: Texts, { description }: OfferedCertificate): string[] => [
  ...(description ? whoLines(t, description) : []),
  proofLine(t, description),
];

export const whoLines = (t: Texts, { name, dateOfBirth }: Pick<Description, 'name' | 'dateOfBirth'>): string[] => [
  name,
  dateOfBirth && t.consent.born(formatDate(t, dateOfBirth)),
];

/** Everything that the certificate proves is named, because all of it is sent. */
export function proofLine(t: Texts, description: Description | undefined): string {
  if (!description) return t.consent.unreadable;
  const nameOf = (type: string): string =>
    type === 'other' || type === 'unknown' ? t.consent.otherVaccination : typeNames(t, [type]);
  const proofs = description.proofs.map(({ type, date }) => [nameOf(type), formatDate(t, date)]);
  return proofs.map((parts) => parts.filter(Boolean).join(' · ')).join('; ') || t.consent.noProof;
}

export const lines = ([first, ...others]: string[]): HTMLElement =>
  h('span.lines', null, h('strong', null, first), ...others.map((line) => line && h('span.muted.small', null, line)));

const option = (checked: boolean, texts: string[], onchange: () => void): HTMLElement =>
  h('label.option', null, h('input', { type: 'radio', name: 'choice', checked, onchange }), lines(texts));

const facts = (...items: [IconName, string][]): HTMLElement =>
  h('ul.facts', null, ...items.map(([name, text]) => h('li', null, icon(name), h('span', null, text))));

export const declining = (t: Texts, decline: () => void, hint: string = t.consent.declineHint): Child =>
  h('div.declining', null, button('quiet', decline, t.consent.decline), h('p.muted.small', null, hint));
