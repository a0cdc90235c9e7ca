import { type Command, InvalidArgumentError } from 'commander';

const DEFAULT_PORT = 3000;

function readPort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('Expected a number from 0 to 65535.');
}

export function register(program: Command): void {
  program
    .command('demo')
    .description('check in with sample certificates and throw-away keys, then serve a demo airline')
    .option('--port <n>', `the airline's port on 127.0.0.1; 0 takes a free one (default: ${DEFAULT_PORT})`, readPort)
    .option('--once', 'exit after the check-ins, with 0 if every verdict is the expected one')
    .action(async ({ once = false, port = once ? 0 : DEFAULT_PORT }: { once?: boolean; port?: number }) => {
      // The demo calls nothing but its own servers, which a proxy may refuse to reach.
      process.env.no_proxy = '*';
      const [{ runDemo }, { writeSetup }] = await Promise.all([import('#demo/run'), import('../setup.js')]);
      process.exit(await runDemo({ port, once, writeSetup }));
    });
}
