import type { Command } from 'commander';

export function register(program: Command): void {
  program
    .command('doctor')
    .description("try a running server's store, keys, sources and peers, and say what is wrong")
    .requiredOption('--config <file>', "the decorator's or the validation service's configuration")
    .addHelpText('after', '\nExit status: 0 at most warnings, 1 a fault, 2 unusable configuration.')
    .action(async ({ config }: { config: string }) => {
      const { run } = await import('../doctor/run.js');
      process.exitCode = await run(config);
    });
}
