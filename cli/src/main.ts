#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError } from '#shared/errors';
import { printable } from '#shared/text';
import { VERSION } from '#shared/version';

/** Each is a file in `commands/` that exports `register`. */
const COMMANDS = [
  'demo',
  'init',
  'service',
  'decorator',
  'verify',
  'submit',
  'sources',
  'doctor',
  'keys',
  'confirmation',
];

const program = new Command('dcc-validation')
  .description('Online validation of EU Digital COVID Certificates')
  .version(VERSION)
  .exitOverride();

// Only the command asked for is loaded, so a server never carries another command's libraries.
const asked = COMMANDS.filter((name) => name === process.argv[2]);
for (const name of asked.length ? asked : COMMANDS) {
  const { register } = (await import(`./commands/${name}.js`)) as { register(program: Command): void };
  register(program);
}

// When a reader such as `head` has gone, the command goes on, so that its exit status stays true.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  console.error(`error: the output cannot be written: ${error.message}`);
  process.exit(2);
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exit(error.exitCode && 2);
  console.error(error instanceof InputError ? `error: ${printable(error.message)}` : error);
  // Never 1 or 3: to a script those are verdicts.
  process.exit(2);
}
