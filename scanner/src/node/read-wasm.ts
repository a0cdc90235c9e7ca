import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';

export const readWasm = (specifier: string): Promise<BufferSource> =>
  readFile(createRequire(import.meta.url).resolve(specifier));
