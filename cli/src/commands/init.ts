import type { Command } from 'commander';
import { printable } from '#shared/text';
import { isLoopback } from '#wallet/http';
import { type Urls, writeSetup } from '../setup.js';

export function register(program: Command): void {
  program
    .command('init')
    .description('write the configuration and keys of a validation service and a decorator')
    .argument('<dir>', 'where to put them')
    .option('--service-url <url>', "the validation service's public address", 'http://127.0.0.1:8081')
    .option('--decorator-url <url>', "the decorator's public address", 'http://127.0.0.1:8080')
    .action(async (dir: string, urls: Urls) => {
      const files = await writeSetup(dir, urls);
      for (const url of Object.values(urls).map((text) => new URL(text))) {
        if (url.protocol === 'https:' || isLoopback(url)) continue;
        console.error(`warning: wallets refuse plain HTTP to ${url.hostname}; give its public https address`);
      }
      console.log(`Start them, in either order:

  dcc-validation service --config ${printable(files.service)}
  dcc-validation decorator --config ${printable(files.decorator)}

The service trusts no signer until you list sources under "trust", and knows no rules until you do under "rules".
The booking API's key is under "apiKeys" in the decorator's file.
Once both run, "dcc-validation doctor --config FILE" says what is still wrong with either.`);
    });
}
