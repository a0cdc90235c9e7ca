import { createPrivateKey } from 'node:crypto';
import path from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { checkKeyPair } from '#identity/keys/key';
import { isRetired, PURPOSES, type Purpose } from '#identity/keys/manifest';
import { type Rotation, rotateKeys } from '#identity/keys/rotate';
import { InputError } from '#shared/errors';
import { readCertificates, readPem, withErrorKey } from '#shared/server/tls';
import { printable } from '#shared/text';
import { planRotation } from '../keys/plan.js';
import { keyUsesOf } from '../keys/usage.js';
import { loadEitherConfig } from '../server-config.js';

interface Options {
  config: string;
  purpose?: Purpose;
  key?: string;
  certificate?: string;
  after: number;
  keep?: number;
  force?: boolean;
}

export function register(program: Command): void {
  program
    .command('keys')
    .description("manage a server's keys")
    .command('rotate')
    .description('add new keys; running servers take them up, and keep the old ones until their tokens have expired')
    .requiredOption('--config <file>', "the decorator's or the validation service's configuration")
    .addOption(new Option('--purpose <purpose>', 'rotate only this key').choices(PURPOSES))
    .option('--key <file>', 'with --purpose: use this PEM private key instead of generating one')
    .option('--certificate <file>', 'with --key: its certificate, instead of a self-signed one')
    .option('--after <seconds>', 'how long a new key is known before it is used', toSeconds, 300)
    .option(
      '--keep <seconds>',
      'the longest that any older key stays after that (default: as long as it is needed)',
      toSeconds,
    )
    .option('--force', 'go ahead although --keep is too short for live bookings or undelivered verdicts')
    .action(rotate);
}

function toSeconds(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Expected a whole number of seconds.');
}

async function rotate(options: Options): Promise<void> {
  const config = await loadEitherConfig(options.config);
  const all = keyUsesOf(config);
  const uses = all.filter(({ purpose }) => purpose === (options.purpose ?? purpose));
  if (!uses.length) {
    throw new InputError(`--purpose: this server's keys are ${all.map(({ purpose }) => purpose).join(', ')}`);
  }
  const own = readOwnKey(options);
  const { rotations, losses, warnings } = await planRotation(config, uses, options);
  if (losses.length && !options.force) {
    throw new InputError(
      `--keep: ${losses.join('; ')}. Nothing was changed. Leave out --keep, or add --force to let them fail`,
    );
  }
  for (const warning of [...losses, ...warnings]) console.error(`warning: ${printable(warning)}`);

  const folder = path.resolve(config.folder, config.keys);
  const keys = await rotateKeys(
    folder,
    rotations.map((rotation) => ({ ...rotation, ...own })),
  );
  for (const key of keys) {
    const life = key.retiredAt ? `accepted until ${key.retiredAt}` : `in use from ${key.activeFrom}`;
    console.log(`${key.purpose}-${key.number}: ${isRetired(key, Date.now()) ? 'deleted' : life}`);
  }
}

function readOwnKey({
  purpose,
  key: keyFile,
  certificate: certificateFile,
}: Options): Pick<Rotation, 'key' | 'certificate'> {
  if (certificateFile && !keyFile) throw new InputError('--certificate: needs --key');
  if (!keyFile) return {};
  if (!purpose || purpose === 'storage') throw new InputError('--key: needs --purpose signing, rsa or ecdh');
  const pem = withErrorKey('--key', () => readPem(keyFile));
  const key = withErrorKey('--key: is no unencrypted PEM private key', () =>
    createPrivateKey({ key: pem, passphrase: '' }),
  );
  const certificate = certificateFile
    ? withErrorKey('--certificate', () => readCertificates(certificateFile)[0])
    : undefined;
  withErrorKey('--key', () => checkKeyPair(purpose, key, certificate));
  return { key, certificate };
}
