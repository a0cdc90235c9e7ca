import type { Command } from 'commander';
import type { Flags } from '../sources/run.js';

export function register(program: Command): void {
  program
    .command('sources')
    .description("refresh the validation service's trust data, and show what each source holds")
    .requiredOption('--config <file>', "the validation service's configuration")
    .option('--no-refresh', 'only show what dataDir holds')
    .option('--json', 'print a line of JSON for each source')
    .addHelpText('after', '\nExit status: 0 all is current, 1 a source failed or is stale, 2 unusable configuration.')
    .action(async (flags: Flags) => {
      const { run } = await import('../sources/run.js');
      process.exitCode = await run(flags);
    });
}
