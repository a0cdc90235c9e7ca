import { readFile } from 'node:fs/promises';

export const readWasm = (file: string): Promise<BufferSource> => readFile(new URL(`../../${file}`, import.meta.url));
