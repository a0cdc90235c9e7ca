import { InputError } from '#shared/errors';
import { checkIn, type Outcome } from '#wallet/node/index';
import { consentsOn } from './consents.js';
import { parseAllowedProvider, parseAllowedService, readAuthorities, readCertificates, readQr } from './inputs.js';
import { Questions, say } from './terminal.js';

export interface SubmitFlags {
  yes?: boolean;
  password?: string;
  service?: string;
  allowService?: string[];
  allowProvider?: string[];
  ca?: string[];
}

const OUTCOMES: Record<Outcome['result'], { exitCode: number; text: string }> = {
  OK: { exitCode: 0, text: 'OK: the certificate is accepted.' },
  NOK: { exitCode: 1, text: 'NOK: the certificate is not accepted.' },
  CHK: { exitCode: 3, text: 'CHK: the certificate must be checked by hand.' },
  declined: { exitCode: 2, text: 'Declined: no certificate was sent.' },
};

/** Gives the exit code. */
export async function submit(qr: string, certificate: string, flags: SubmitFlags): Promise<number> {
  if (qr === '-' && certificate === '-') throw new InputError('only one of the two can come from stdin');
  if ([qr, certificate].includes('-') && !flags.yes) {
    throw new InputError('with a file on stdin, the consents cannot be asked there: add --yes');
  }
  const questions = new Questions(flags.yes ?? false);
  const outcome = await checkIn(await readQr(qr, flags.password), {
    allowedServices: flags.allowService?.map(parseAllowedService),
    allowedProviders: flags.allowProvider?.map(parseAllowedProvider),
    ca: (await Promise.all((flags.ca ?? []).map(readAuthorities))).flat(),
    certificates: await readCertificates(certificate, flags.password),
    ...consentsOn(questions, flags.service),
  }).finally(() => questions.close());

  const { exitCode, text } = OUTCOMES[outcome.result];
  say('', text, ...explain(outcome));
  return exitCode;
}

function explain(outcome: Outcome): string[] {
  if (outcome.result === 'declined') return outcome.cancelled ? ['The check-in is cancelled.'] : [];
  return outcome.results.map(({ identifier, result, details }) => `  ${result} ${identifier}: ${details}`);
}
