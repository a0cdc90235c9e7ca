import type { Command } from 'commander';
import { ACCEPT_VALUES } from '#shared/protocol/accept';
import { repeatable } from '../repeatable.js';
import type { Flags } from '../verify/run.js';

const commaSeparated = (value: string, earlier: string[] = []): string[] => [...earlier, ...value.split(',')];

const EXAMPLES = `
Exit status: 0 OK, 1 NOK, 3 CHK (check by hand), 2 unusable call or file.
Of several, the first in the order 2, 1, 3.

Examples:
  dcc-validation verify anna.pdf --trust signers.pem
  dcc-validation verify *.png --trust list.json --rules rules/ --to NL --json
  dcc-validation verify icvp.png --icvp-trust signers.pem --accept yellow-fever`;

export function register(program: Command): void {
  program
    .command('verify')
    .description("judge certificates offline, with the validation service's own checks")
    .argument('<file...>', 'a picture, PDF, wallet pass, health card file, mail message or text; - for standard input')
    .option('--trust <source>', 'trusted signers: a file, folder or URL (repeatable)', repeatable)
    .option('--icvp-trust <source>', "signers of WHO's ICVP, which then sign no DCCs (repeatable)", repeatable)
    .option('--rules <source>', 'business rules (repeatable)', repeatable)
    .option('--value-sets <source>', 'value sets (repeatable)', repeatable)
    .option('--revocations <source>', 'revocation batches (repeatable)', repeatable)
    .option('--at <time>', 'when the certificate must be valid, such as 2022-03-21T12:00:00Z (default: now)')
    .option('--to <country[-region]>', 'the destination whose rules apply, such as NL or NL-NH')
    .option('--accept <a,b>', `what is asked for, of ${ACCEPT_VALUES.join(', ')} (default: anything)`, commaSeparated)
    .option('--family-name <name>', "compare with the holder's family name")
    .option('--given-name <name>', "compare with the holder's given name")
    .option('--dob <YYYY-MM-DD>', "compare with the holder's date of birth")
    .option('--mode <mode>', 'structure, cryptographic or full (default: cryptographic, or full with --to)')
    .option('--days', 'also say from when to when, within the next 400 days, the verdict is OK')
    .option('--password <password>', 'opens a locked PDF')
    .option('--json', 'print a line of JSON for each file')
    .option('--details', 'also print the whole payload, which is health data')
    .addHelpText('after', EXAMPLES)
    .action(async (files: string[], flags: Flags) => {
      const { run } = await import('../verify/run.js');
      process.exitCode = await run(files, flags);
    });
}
