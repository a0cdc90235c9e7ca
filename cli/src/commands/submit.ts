import type { Command } from 'commander';
import { repeatable } from '../repeatable.js';
import type { SubmitFlags } from '../submit/run.js';

export function register(program: Command): void {
  program
    .command('submit')
    .description('check in as a wallet does, asking for both consents')
    .argument('<qr>', "the check-in's QR content or dcc:// link, or a text file, picture or PDF that holds it")
    .argument(
      '<certificate>',
      'a text file, picture or PDF with the certificate, or its HC1: or shc:/ text; - for stdin',
    )
    .option('-y, --yes', 'give both consents without being asked')
    .option('--password <password>', 'opens a locked PDF')
    .option('--service <name>', 'the name or URL of the validation service to use, if there are several')
    .option('--allow-service <host=sha256>', 'use only this service and TLS certificate (repeatable)', repeatable)
    .option('--allow-provider <sha256|url>', 'warn of any provider but this identity URL (repeatable)', repeatable)
    .option('--ca <file>', 'also trust this CA or self-signed TLS certificate (repeatable)', repeatable)
    .addHelpText('after', '\nExits 0 for OK, 1 for NOK, 3 for CHK, and 2 without a verdict, as when you decline.')
    .action(async (qr: string, certificate: string, flags: SubmitFlags) => {
      const { submit } = await import('../submit/run.js');
      process.exitCode = await submit(qr, certificate, flags);
    });
}
