// Slow things, such as RSA keys, that the files of one run share. `test/run.js` provides the folder and removes it.
import { createPrivateKey } from 'node:crypto';
import { existsSync, mkdtempSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { toPem } from '#identity/keys/rotate';
import { generateKey } from '#identity/self-signed';
import { scratch } from './command.js';

const calls = new Map();
let root = process.env.DCC_TEST_SHARED;

/**
 * Gives a folder that `make` has filled, in this process or another, and that must not be changed.
 * Each call in a process gives a different one, so no test gets the same keys twice.
 */
export async function madeOnce(name, make) {
  root ??= scratch();
  calls.set(name, (calls.get(name) ?? 0) + 1);
  const folder = path.join(root, `${name}-${calls.get(name)}`);
  if (existsSync(folder)) return folder;

  const draft = mkdtempSync(`${folder}-draft-`);
  await make(draft);
  try {
    renameSync(draft, folder);
  } catch (error) {
    // Another process may have finished first.
    if (!existsSync(folder)) throw error;
  }
  return folder;
}

export async function rsaKey() {
  const fileIn = (folder) => path.join(folder, 'key.pem');
  const make = async (folder) => writeFileSync(fileIn(folder), toPem(await generateKey('rsa')));
  return createPrivateKey(readFileSync(fileIn(await madeOnce('rsa', make))));
}
