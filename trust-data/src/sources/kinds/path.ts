import { readFile } from 'node:fs/promises';
import { InputError } from '#shared/errors';
import { type Copy, countOf, mergeCopies } from '../copy.js';
import { isNonDataFile, type ListedFile, listFiles } from '../data-files.js';
import { MAX_DOCUMENT_BYTES, readDocument, signatureFileOf } from '../documents.js';
import { EmptySourceError } from '../empty-source.js';
import { naming } from '../failures.js';
import type { Load } from './load.js';

export async function load(load: Load): Promise<Copy> {
  const { source, previous } = load;
  const { isFolder, files, fingerprint } = await listFiles(source);
  if (previous?.cursor === fingerprint) return previous;

  const wanted: ListedFile[] = [];
  const skipped: string[] = [];
  const signatures = new Set(source.dataType === 'trust' ? files.map((file) => signatureFileOf(file.path)) : []);
  for (const file of files.filter((listed) => !signatures.has(listed.path))) {
    if (isFolder && (await naming(file.shownAs, () => isNonDataFile(file.path, source.dataType)))) {
      if (gaveData(file, previous)) throw noLongerData(file);
      skipped.push(`${file.shownAs}: passed over, as it is not a data file`);
    } else if (file.size === 0) {
      throw new InputError(`${file.shownAs}: the file is empty`);
    } else {
      wanted.push(file);
    }
  }

  if (!wanted.length && previous && countOf(source.dataType, previous)) throw new EmptySourceError(source, previous);

  const copy = await (source.dataType === 'revocations' ? indexFiles(wanted, load) : readFiles(wanted, isFolder, load));
  // A file or folder that is only half written can still be well-formed.
  if ((await listFiles(source)).fingerprint !== fingerprint) {
    throw new InputError(`${source.shownAs}: changed while it was being read`);
  }
  return { ...copy, refused: [...copy.refused, ...skipped], cursor: fingerprint };
}

async function readFiles(files: ListedFile[], inFolder: boolean, { source, previous, progress }: Load): Promise<Copy> {
  const copies: Copy[] = [];
  const withData: string[] = [];
  for (const file of files) {
    const { path, shownAs, size } = file;
    if (size > MAX_DOCUMENT_BYTES) throw new InputError(`${shownAs}: larger than ${MAX_DOCUMENT_BYTES} bytes`);
    const bytes = await naming(shownAs, () => readFile(path));
    const readSignatureFile = () =>
      naming(`its signature ${signatureFileOf(shownAs)}`, () => readFile(signatureFileOf(path)));
    const copy = await readDocument(source, { bytes, shownAs, inFolder, readSignatureFile });
    if (copy.signers?.length || copy.rules || copy.valueSets) withData.push(path);
    else if (previous && gaveData(file, previous)) {
      throw copy.signers ? new EmptySourceError(source, previous, shownAs) : noLongerData(file);
    }
    copies.push(copy);
    progress(copies.length, files.length);
  }
  return { ...mergeCopies(copies), files: withData };
}

/** Each file is checked by itself, because the folder's total would hide that one of them has lost its data. */
const gaveData = ({ path }: ListedFile, previous: Copy | undefined): boolean =>
  previous?.files?.includes(path) ?? false;

const noLongerData = ({ shownAs }: ListedFile): InputError =>
  new InputError(`${shownAs}: held data, and now holds something else; if that is meant, remove the file`);

async function indexFiles(files: ListedFile[], { previous, indexFolder, progress }: Load): Promise<Copy> {
  const { loadRevocationFiles } = await import('../../revocation/files/load.js');
  const refused: string[] = [];
  const paths = files.map((file) => file.path);
  const revocations = await loadRevocationFiles(paths, await indexFolder(), previous?.revocations, {
    onProgress: progress,
    onRefused: (reason) => refused.push(reason),
  });
  return { revocations, refused, files: paths };
}
