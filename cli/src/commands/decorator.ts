import type { Command } from 'commander';
import { openDecorator } from '#decorator/app';
import { loadDecoratorConfig } from '#decorator/config';
import { runAsProcess } from '#shared/server/process';

export function register(program: Command): void {
  program
    .command('decorator')
    .description('run the decorator')
    .requiredOption('--config <file>', 'its configuration')
    .action(async ({ config }: { config: string }) => runAsProcess(await loadDecoratorConfig(config), openDecorator));
}
