import { createPrivateKey } from 'node:crypto';
import path from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { loadDecoratorConfig } from '#decorator/config';
import { checkKeyPair } from '#identity/keys/key';
import { isRetired, PURPOSES, type Purpose } from '#identity/keys/manifest';
import { type Rotation, rotateKeys } from '#identity/keys/rotate';
import { InputError, messageOf } from '#shared/errors';
import { SESSION_SECONDS } from '#shared/protocol/tokens';
import { readJson } from '#shared/server/config-file';
import { blaming, readCertificates, readPem } from '#shared/server/tls';
import { loadServiceConfig } from '#validation-service/config';

interface Options {
  config: string;
  purpose?: Purpose;
  key?: string;
  certificate?: string;
  after: number;
  keep?: number;
}

/** A result token lasts until the journey ends, and airlines sell about a year ahead. */
const RESULT_SECONDS = 400 * 86_400;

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
      'the longest that any older key stays after that (default: as their tokens need)',
      toSeconds,
    )
    .action(rotate);
}

function toSeconds(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Expected a whole number of seconds.');
}

async function rotate(options: Options): Promise<void> {
  const { folder, keepSeconds } = await readServer(options.config);
  if (options.purpose && !keepSeconds.has(options.purpose)) {
    throw new InputError(`--purpose: this server's keys are ${[...keepSeconds.keys()].join(', ')}`);
  }
  const own = readOwnKey(options);
  const rotations = [...keepSeconds]
    .filter(([purpose]) => purpose === (options.purpose ?? purpose))
    .map(([purpose, keep]) => ({ purpose, afterSeconds: options.after, keepSeconds: options.keep ?? keep, ...own }));

  for (const key of await rotateKeys(folder, rotations)) {
    const life = key.retiredAt ? `accepted until ${key.retiredAt}` : `in use from ${key.activeFrom}`;
    console.log(`${key.purpose}-${key.number}: ${isRetired(key, Date.now()) ? 'deleted' : life}`);
  }
}

/** The key folder, and for each of its keys how long what was made with it lasts. */
async function readServer(file: string): Promise<{ folder: string; keepSeconds: Map<Purpose, number> }> {
  const written = await readJson(file).catch((error: unknown) => {
    throw new InputError(`${file}: ${messageOf(error)}`);
  });
  const keepSeconds = new Map<Purpose, number>();
  if (Object.hasOwn(Object(written), 'providers')) {
    const { folder, keys } = await loadServiceConfig(file);
    keepSeconds
      .set('signing', RESULT_SECONDS)
      .set('rsa', 2 * SESSION_SECONDS)
      .set('ecdh', 2 * SESSION_SECONDS);
    return { folder: path.resolve(folder, keys), keepSeconds };
  }
  const { folder, keys, bookingSeconds, verdictSeconds } = await loadDecoratorConfig(file);
  keepSeconds.set('signing', bookingSeconds + SESSION_SECONDS);
  keepSeconds.set('storage', bookingSeconds + 2 * SESSION_SECONDS + verdictSeconds);
  return { folder: path.resolve(folder, keys), keepSeconds };
}

function readOwnKey({
  purpose,
  key: keyFile,
  certificate: certificateFile,
}: Options): Pick<Rotation, 'key' | 'certificate'> {
  if (certificateFile && !keyFile) throw new InputError('--certificate: needs --key');
  if (!keyFile) return {};
  if (!purpose || purpose === 'storage') throw new InputError('--key: needs --purpose signing, rsa or ecdh');
  const pem = blaming('--key', () => readPem(keyFile));
  const key = blaming('--key: is no unencrypted PEM private key', () => createPrivateKey({ key: pem, passphrase: '' }));
  const certificate = certificateFile
    ? blaming('--certificate', () => readCertificates(certificateFile)[0])
    : undefined;
  blaming('--key', () => checkKeyPair(purpose, key, certificate));
  return { key, certificate };
}
