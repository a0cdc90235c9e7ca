import { actions, button, callout, column } from '#ui/components';
import { formatDate } from '#ui/dates';
import { type Child, h } from '#ui/dom';
import { type IconName, icon } from '#ui/icons';
import { nameTypes, showConditions } from '#wallet/conditions';
import type { OfferedCertificate, SendRequest, StartRequest } from '#wallet/index';
import type { ValidationService } from '#wallet/options';
import type { Screen } from '../card.js';
import type { Texts } from '../texts/languages.js';
import { conditionsList } from './conditions.js';

/** `undefined` declines. */
type Answer<Choice> = (choice: Choice | undefined) => void;

export const consentToStart = ({ provider, consent }: StartRequest, answer: Answer<true>): Screen => ({
  step: 1,
  draw: ({ t, title }) => [
    column(
      h('p.eyebrow', null, t.consent.count(1)),
      title(t.consent.startTitle),
      facts(['ticket', t.consent.bookingGoes(provider)], ['lock', t.consent.certificateStays]),
      h(
        'figure.quote',
        null,
        h('figcaption.muted.small', null, t.consent.providerSays(provider)),
        h('p', null, consent),
      ),
      actions(button('primary', () => answer(true), t.consent.agree)),
      declining(t, answer),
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
          declining(t, answer),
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
        warnings.replaceChildren(...chosen.warnings.map((name) => callout('doubt', warningText(t, name, request))));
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
          facts(
            ['lock', t.consent.serviceGets(`${service.name} (${new URL(service.url).host})`)],
            ['ticket', t.consent.providerGets(provider)],
          ),
          buttons,
          declining(t, answer),
        ),
      ];
    },
  };
}

function warningText(t: Texts, name: OfferedCertificate['warnings'][number], { conditions }: SendRequest): string {
  const shown = showConditions(conditions, t.locale);
  if (name === 'UNREADABLE') return t.warnings.unreadable;
  if (name === 'WRONG_TYPE') return t.warnings.wrongType(nameTypes(shown.accepted, t.types));
  return t.warnings.otherPerson([shown.name, formatDate(t, shown.dateOfBirth)].filter(Boolean).join(', '));
}

function describe(t: Texts, { summary }: OfferedCertificate): string[] {
  if (!summary) return [t.consent.unreadable];
  const { name, dateOfBirth, type, date } = summary;
  return [name, dateOfBirth && t.consent.born(formatDate(t, dateOfBirth)), `${t.types[type]} · ${formatDate(t, date)}`];
}

const lines = ([first, ...others]: string[]): HTMLElement =>
  h('span.lines', null, h('strong', null, first), ...others.map((line) => line && h('span.muted.small', null, line)));

const option = (checked: boolean, texts: string[], onchange: () => void): HTMLElement =>
  h('label.option', null, h('input', { type: 'radio', name: 'choice', checked, onchange }), lines(texts));

const facts = (...items: [IconName, string][]): HTMLElement =>
  h('ul.facts', null, ...items.map(([name, text]) => h('li', null, icon(name), h('span', null, text))));

const declining = (t: Texts, answer: (choice: undefined) => void): Child =>
  h(
    'div.declining',
    null,
    button('quiet', () => answer(undefined), t.consent.decline),
    h('p.muted.small', null, t.consent.declineHint),
  );
