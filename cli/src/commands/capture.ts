import { type Command, InvalidArgumentError } from 'commander';
import { capture } from '#backup/index';
import { InputError } from '#shared/errors';
import { FILE_HELP, mapCertificates } from '../read-certificates.js';
import { FORCE_HELP, type OutputFlags, writeOutput } from '../write-output.js';

type Flags = OutputFlags & { password?: string; number?: number };

function readNumber(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Expected a whole number from 1.');
}

export function register(program: Command): void {
  program
    .command('capture')
    .description('make an anonymous copy of a certificate that misbehaves, also if its signature or schema fails')
    .argument('<file>', FILE_HELP)
    .requiredOption('--out <file>', 'the ZIP file to write')
    .option('--force', FORCE_HELP)
    .option('--number <n>', 'which certificate to take, if the file holds several', readNumber)
    .option('--password <password>', 'opens a locked PDF')
    .action(async (file: string, flags: Flags) => {
      const texts = await mapCertificates([file], flags.password, (text) => text);
      const text = texts.length > 1 && !flags.number ? undefined : texts[(flags.number ?? 1) - 1];
      if (!text) throw new InputError(`--number: choose one of the file's certificates, from 1 to ${texts.length}`);
      await writeOutput(flags, capture(text));
    });
}
