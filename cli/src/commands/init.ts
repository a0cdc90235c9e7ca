import type { Command } from 'commander';
import { printable } from '#shared/text';
import { isLoopback } from '#wallet/http';
import { type SetupOptions, writeSetup } from '../setup.js';

const ABOUT_SOURCES =
  'The service trusts no signer until you list sources under "trust", and knows no rules until you do under "rules".';

const aboutSandbox = (issuer: string): string => `Make a test certificate that passes on a trip to NL:

  dcc-validation issuer issue ${printable(issuer)} --family-name Müller --given-name Anna --dob 1979-04-14 --type v --out anna.png

This sandbox accepts test certificates, so never use it for real travellers.`;

export function register(program: Command): void {
  program
    .command('init')
    .description('write the configuration and keys of a validation service and a decorator')
    .argument('<dir>', 'where to put them')
    .option('--service-url <url>', "the validation service's public address", 'http://127.0.0.1:8081')
    .option('--decorator-url <url>', "the decorator's public address", 'http://127.0.0.1:8080')
    .option('--sandbox', 'also make a test issuer, and let the service trust it and use sample rules for NL')
    .action(async (dir: string, options: SetupOptions) => {
      const files = await writeSetup(dir, options);
      for (const url of [options.serviceUrl, options.decoratorUrl].map((text) => new URL(text))) {
        if (url.protocol === 'https:' || isLoopback(url)) continue;
        console.error(`warning: wallets refuse plain HTTP to ${url.hostname}; give its public https address`);
      }
      console.log(`Start them, in either order:

  dcc-validation service --config ${printable(files.service)}
  dcc-validation decorator --config ${printable(files.decorator)}

${files.issuer ? aboutSandbox(files.issuer) : ABOUT_SOURCES}
The booking API's key is under "apiKeys" in the decorator's file.
Once both run, "dcc-validation doctor --config FILE" says what is still wrong with either.`);
    });
}
