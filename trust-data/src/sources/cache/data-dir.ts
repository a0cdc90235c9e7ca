// Preparing `dataDir`, and writing to it in ways that survive a crash.
import { randomUUID } from 'node:crypto';
import { accessSync, constants, mkdirSync } from 'node:fs';
import { rename, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { InputError } from '#shared/errors';
import type { SourcesConfig } from '../config.js';
import { codeOf, failureOf } from '../failures.js';
import type { ResolvedSource } from '../source.js';

/** Creates `dataDir` if any source needs it, and gives its absolute path. Throws an InputError if it is unusable. */
export function prepareDataDir(config: SourcesConfig, sources: ResolvedSource[]): string {
  const dataDir = path.resolve(config.folder, config.dataDir);
  const around = sources.find(({ kind, location }) => kind === 'path' && isWithin(location, dataDir));
  if (around) throw new InputError(`dataDir: ${dataDir} lies within ${around.name}, which would read its own copy`);
  if (!sources.length) return dataDir;
  try {
    mkdirSync(dataDir, { recursive: true });
    accessSync(dataDir, constants.W_OK);
  } catch (error) {
    throw failureOf(`dataDir: cannot write to ${dataDir}`, error);
  }
  return dataDir;
}

/** Hidden folders are not read, which covers `..` too. */
function isWithin(folder: string, inner: string): boolean {
  const relative = path.relative(folder, inner);
  return !path.isAbsolute(relative) && !relative.split(path.sep).some((part) => part.startsWith('.'));
}

/** Turns a missing file into `undefined`. */
export function unlessMissing(error: unknown): undefined {
  if (!['ENOENT', 'ENOTDIR'].includes(codeOf(error))) throw error;
  return undefined;
}

/** Readers see the old text or the new, also after a power cut. */
export async function replaceFile(file: string, text: string): Promise<void> {
  const draft = `${file}.${randomUUID()}`;
  try {
    await writeFile(draft, text, { flush: true });
    await rename(draft, file);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    throw error;
  }
}

export const remove = (target: string): Promise<void> => rm(target, { recursive: true, force: true, maxRetries: 3 });
