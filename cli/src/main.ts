#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError } from '#shared/errors';
import { linesOf, printable } from '#shared/text';
import { VERSION } from '#shared/version';

/** By heading, each command and its line in the help. A command is a file in `commands/` that exports `register`. */
const COMMANDS: Record<string, Record<string, string>> = {
  'Commands:': {
    demo: 'try a check-in with sample certificates and a demo airline',
  },
  'For shops:': {
    init: 'set up both servers, or with --sandbox a whole test system',
    decorator: "run the shop's server",
    issuer: 'make and revoke test certificates',
    confirmation: 'check that a validation service signed a verdict',
  },
  'For operators:': {
    service: 'run the validation service',
    sources: 'refresh and show its trust data',
    doctor: 'find what is wrong with a server',
    keys: "rotate a server's keys",
  },
  'For wallet makers, travellers and staff:': {
    verify: 'judge certificates offline',
    submit: 'check in as a wallet does',
    export: 'back up certificates as a PDF or PNG',
    capture: 'make an anonymous copy of a faulty certificate',
  },
};

const program = new Command('dcc-validation')
  .description('Online validation of travel health certificates')
  .version(VERSION)
  .configureOutput({ outputError: (text, write) => write(linesOf(text).map(printable).join('\n')) })
  .exitOverride();

const names = Object.values(COMMANDS).flatMap(Object.keys);
const asked = process.argv.slice(2).find((word) => names.includes(word));
for (const [heading, commands] of Object.entries(COMMANDS)) {
  for (const [name, summary] of Object.entries(commands)) {
    // Only the command asked for is loaded, so a server never carries another command's libraries.
    if (name === asked) {
      const { register } = (await import(`./commands/${name}.js`)) as { register(program: Command): void };
      register(program);
    } else {
      program.command(name);
    }
    program.commands.at(-1)?.summary(summary).helpGroup(heading);
  }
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
