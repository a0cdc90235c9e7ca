// What commands write. Nothing is overwritten unasked.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { InputError } from '#shared/errors';
import { printable } from '#shared/text';

export interface OutputFlags {
  out: string;
  force?: boolean;
}

export const FORCE_HELP = 'overwrite the file if it exists';

const CAUSES: Record<string, string> = {
  EEXIST: 'exists already; add --force to overwrite it',
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EISDIR: 'is a folder',
};

/** Picks by the extension of `--out`. */
export function byExtension<Choice>(out: string, choices: Record<string, Choice>): Choice {
  const choice = choices[path.extname(out).toLowerCase()];
  if (choice) return choice;
  const extensions = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(Object.keys(choices));
  throw new InputError(`--out: the file's name must end in ${extensions}`);
}

/** A certificate is health data, so only its owner may read a new file. */
export async function writeOutput({ out, force }: OutputFlags, content: string | Uint8Array): Promise<void> {
  try {
    await writeFile(out, content, { flag: force ? 'w' : 'wx', mode: 0o600 });
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    throw new InputError(`--out: ${out}: ${CAUSES[code] ?? `cannot be written (${code})`}`);
  }
  console.log(`Wrote ${printable(out)}`);
}

/** Runs `write`, which fills the folders with keys, only if all of them are new or empty. */
export async function fillFolders<Result>(folders: string[], write: () => Promise<Result>): Promise<Result> {
  try {
    const used = folders.find(
      (each) => existsSync(each) && (!statSync(each).isDirectory() || readdirSync(each).length),
    );
    if (used) throw new InputError(`${used} is not empty, and keys are never overwritten. Nothing was changed.`);
    return await write();
  } catch (error) {
    const { code, path: file } = error as NodeJS.ErrnoException;
    throw file ? new InputError(`${file}: cannot be written (${code})`) : error;
  }
}
