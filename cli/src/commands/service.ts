import type { Command } from 'commander';
import { runAsProcess } from '#shared/server/process';
import { openService } from '#validation-service/app';
import { loadServiceConfig } from '#validation-service/config';

export function register(program: Command): void {
  program
    .command('service')
    .description('run the validation service')
    .requiredOption('--config <file>', 'its configuration')
    .action(async ({ config }: { config: string }) => runAsProcess(await loadServiceConfig(config), openService));
}
