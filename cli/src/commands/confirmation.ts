import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { createSecureContext } from 'node:tls';
import type { Command } from 'commander';
import { type ConfirmationClaims, checkConfirmation } from '#identity/confirmation';
import { InputError } from '#shared/errors';
import type { ModeName } from '#shared/protocol/conditions';
import type { Problem } from '#shared/protocol/problem';
import { formatTime } from '#shared/protocol/time';
import { isWebUrl } from '#shared/server/config';
import { Peers } from '#shared/server/peers';
import { decodeText, printable } from '#shared/text';

const MODES: Record<ModeName, string> = {
  full: 'full',
  cryptographic: 'cryptographic (no business rules were checked)',
  structure: 'structure (neither the signature nor the traveller was checked)',
};

export function register(program: Command): void {
  program
    .command('confirmation')
    .description(
      'check that a validation service signed a confirmation: exit 0 if so, whatever its verdict; 1 if not; 2 on error',
    )
    .argument('<token>', 'the confirmation, a file that holds it, or - for stdin')
    .requiredOption('--identity <url|file>', "the service's identity document")
    .option('--json', 'print the outcome as JSON')
    .action(async (token: string, { identity, json }: { identity: string; json?: true }) => {
      const document = await (isWebUrl(identity) ? download(identity) : readText(identity));
      const check = checkConfirmation(await readToken(token), document);
      const lines = check.genuine ? describe(check.claims, check.mode) : [`Not genuine. ${check.reason}`];
      console.log(json ? JSON.stringify(check) : lines.map(printable).join('\n'));
      process.exitCode = check.genuine ? 0 : 1;
    });
}

function describe({ result, sub, aud, iss, category, iat, exp }: ConfirmationClaims, mode?: ModeName): string[] {
  return [
    'Genuine.',
    `Verdict   ${result}`,
    `Subject   ${sub}`,
    `Provider  ${aud}`,
    `Service   ${iss}`,
    `Category  ${category}`,
    `Mode      ${mode ? MODES[mode] : 'not stated'}`,
    `Issued    ${formatTime(iat)}`,
    `${exp * 1000 < Date.now() ? 'Expired' : 'Expires'}   ${formatTime(exp)}`,
  ];
}

async function readToken(argument: string): Promise<string> {
  if (argument === '-') return decodeText(await buffer(process.stdin));
  if (existsSync(argument)) return readText(argument);
  if (argument.trim().split('.').length === 3) return argument;
  throw new InputError('The confirmation is neither a JWT nor a file.');
}

const readText = (file: string): Promise<string> =>
  readFile(file).then(decodeText, ({ code }: NodeJS.ErrnoException) => {
    throw new InputError(`${file}: cannot be read (${code})`);
  });

async function download(url: string): Promise<string> {
  const peers = new Peers(createSecureContext());
  const { status, text } = await peers
    .call('The validation service', { method: 'GET', url, accept: 'application/json' })
    .catch(({ cause }: Problem) => {
      throw new InputError(`--identity: ${cause}. A saved copy of the document will do too`);
    })
    .finally(() => peers.close());
  if (status !== 200) throw new InputError(`--identity: ${url} answered ${status}`);
  return text;
}
