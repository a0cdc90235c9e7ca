import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { decodeText } from '#shared/text';
import { corpus } from '../support/needs.js';

export const bytesOf = (file) => readFileSync(path.join(corpus, file));
export const jsonOf = (file) => JSON.parse(decodeText(bytesOf(file)));

/** Paths from the corpus's root. */
export const filesIn = (folder, pattern = /\.json$/) =>
  readdirSync(path.join(corpus, folder), { recursive: true })
    .map((file) => `${folder}/${file.replaceAll(path.sep, '/')}`)
    .filter((file) => pattern.test(file))
    .sort();
