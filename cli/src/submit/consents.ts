import type { Description } from '#certificates/description';
import { InputError } from '#shared/errors';
import type { AcceptValue } from '#shared/protocol/accept';
import { Mode } from '#shared/protocol/conditions';
import type { CertificateWarning } from '#wallet/certificates';
import { nameTypes, type Stop, showConditions } from '#wallet/conditions';
import type { CheckInOptions, OfferedCertificate, SendRequest } from '#wallet/index';
import { type Questions, say } from './terminal.js';

type Consents = Pick<CheckInOptions, 'agreeToOpenLink' | 'agreeToStart' | 'chooseService' | 'agreeToSend'>;

const TYPES: Record<AcceptValue | Description['proofs'][number]['type'], string> = {
  v: 'COVID-19 vaccination',
  t: 'COVID-19 test',
  r: 'COVID-19 recovery',
  tp: 'PCR test',
  tr: 'rapid antigen test',
  'yellow-fever': 'yellow fever vaccination',
  polio: 'polio vaccination',
  'meningococcal-acwy': 'meningococcal ACWY vaccination',
  other: 'other vaccination',
  unknown: 'unidentified vaccination',
};
const MODES: Record<Mode, string> = {
  [Mode.structure]: 'structure (whether it is the expected certificate and well formed; no signature, holder or rules)',
  [Mode.cryptographic]: "cryptographic (signature, validity and holder; not the destination's rules)",
  [Mode.full]: '',
};
const WARNINGS: Record<CertificateWarning, string> = {
  OTHER_PERSON: "its name or birth date is not the traveller's",
  WRONG_TYPE: 'the booking does not accept this type of certificate',
  UNREADABLE: 'it looks damaged',
};

export const consentsOn = (questions: Questions, wantedService: string | undefined): Consents => ({
  agreeToOpenLink: ({ host }) => questions.agree(`Fetch this check-in from ${host}?`),

  agreeToStart({ provider, host, subject, consent, privacyUrl, unlisted }) {
    say(`${provider} (${host}) asks for a certificate check: ${subject}`, `  ${consent}`);
    if (privacyUrl) say(`  Privacy notice: ${privacyUrl}`);
    if (unlisted) say('  Warning: this provider is not on your allow list.');
    return questions.agree(`Let ${provider} pass the booking's details to a validation service?`);
  },

  chooseService(services) {
    if (wantedService) return services.find((service) => isNamed(service, wantedService)) ?? noSuch(services);
    say('', 'Validation services:', ...services.map(({ name, url }, index) => `  ${index + 1}. ${name} (${url})`));
    return questions.choose('Which one?', services);
  },

  async agreeToSend(request) {
    const { provider, service, certificates } = request;
    // The wallet offers no choice where there is only one service.
    if (wantedService && !isNamed(service, wantedService)) noSuch([service]);
    say('', ...describeConditions(request), '', ...certificates.flatMap(describeCertificate));
    const chosen = await questions.choose('Which certificate?', certificates);
    if (!chosen) return undefined;
    say(`${service.name} (${service.url}) will see the whole certificate; ${provider} learns only the verdict.`);
    return (await questions.agree(`Send certificate ${certificates.indexOf(chosen) + 1}?`)) ? chosen : undefined;
  },
});

const isNamed = ({ name, url }: SendRequest['service'], wanted: string): boolean =>
  [name, url].includes(wanted.replace(/\/$/, ''));

function noSuch(services: SendRequest['service'][]): never {
  throw new InputError(`--service: the choice is ${services.map(({ name, url }) => `"${name}" (${url})`).join(', ')}`);
}

function describeConditions({ mode, conditions }: SendRequest): string[] {
  const { name, dateOfBirth, accepted, departure, arrival, otherClock, categories } = showConditions(conditions, 'en');
  const stop = ({ place, time }: Stop) => `${place || 'not named'}, ${time}`;
  const rows = Object.entries({
    Traveller: [name, dateOfBirth].filter(Boolean).join(', ') || 'not named',
    Accepted: nameTypes(accepted, TYPES),
    Departure: stop(departure),
    Destination: stop(arrival),
    'Judged as of': otherClock,
    Categories: categories.join(', '),
    Mode: MODES[mode],
  });
  const lines = rows.filter(([, value]) => value).map(([label, value]) => `  ${`${label}:`.padEnd(14)}${value}`);
  return ['The certificate will be checked against these conditions:', ...lines];
}

function describeCertificate({ description, warnings }: OfferedCertificate, index: number): string[] {
  const proofs = description?.proofs.map(({ type, date }) => `${TYPES[type]} of ${date || 'unknown date'}`).join(', ');
  const what = description
    ? `${description.name}, ${description.dateOfBirth}: ${proofs || 'no vaccination'}`
    : 'unreadable';
  return [`Certificate ${index + 1}: ${what}`, ...warnings.map((warning) => `  Warning: ${WARNINGS[warning]}.`)];
}
