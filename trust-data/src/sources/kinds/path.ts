import { readFile } from 'node:fs/promises';
import { InputError } from '#shared/errors';
import { type Copy, mergeCopies } from '../copy.js';
import { MAX_DOCUMENT_BYTES, readDocument } from '../documents.js';
import { EmptiedError } from '../emptiness.js';
import { naming } from '../failures.js';
import { countOf } from '../holdings.js';
import { type ListedFile, listFiles } from '../listing.js';
import { isStray } from '../strays.js';
import type { Load } from './index.js';

export async function load(load: Load): Promise<Copy> {
  const { source, previous } = load;
  const { isFolder, files, fingerprint } = await listFiles(source);
  if (previous?.cursor === fingerprint) return previous;

  const wanted: ListedFile[] = [];
  const strays: string[] = [];
  for (const file of files) {
    if (isFolder && (await naming(file.shownAs, () => isStray(file.path, source.role)))) {
      if (gaveData(file, previous)) throw turnedToGarbage(file);
      strays.push(`${file.shownAs}: passed over, as it is not a data file`);
    } else if (file.size === 0) {
      throw new InputError(`${file.shownAs}: the file is empty`);
    } else {
      wanted.push(file);
    }
  }

  if (!wanted.length && previous && countOf(source.role, previous)) throw new EmptiedError(source, previous);

  const copy = await (source.role === 'revocations' ? indexFiles(wanted, load) : readFiles(wanted, isFolder, load));
  // Half of a file that is being written can be well-formed, and so can half of a folder.
  if ((await listFiles(source)).fingerprint !== fingerprint) {
    throw new InputError(`${source.shownAs}: changed while it was being read`);
  }
  return { ...copy, refused: [...copy.refused, ...strays], cursor: fingerprint };
}

async function readFiles(files: ListedFile[], inFolder: boolean, { source, previous, progress }: Load): Promise<Copy> {
  const copies: Copy[] = [];
  const giving: string[] = [];
  for (const file of files) {
    const { path, shownAs, size } = file;
    if (size > MAX_DOCUMENT_BYTES) throw new InputError(`${shownAs}: larger than ${MAX_DOCUMENT_BYTES} bytes`);
    const bytes = await naming(shownAs, () => readFile(path));
    const copy = await readDocument(source, { bytes, shownAs, inFolder });
    if (copy.signers?.length || copy.rules || copy.valueSets) giving.push(path);
    else if (previous && gaveData(file, previous)) {
      throw copy.signers ? new EmptiedError(source, previous, shownAs) : turnedToGarbage(file);
    }
    copies.push(copy);
    progress(copies.length, files.length);
  }
  return { ...mergeCopies(copies), files: giving };
}

/** The other files of its folder would hide that one has lost its data. */
const gaveData = ({ path }: ListedFile, previous: Copy | undefined): boolean =>
  previous?.files?.includes(path) ?? false;

const turnedToGarbage = ({ shownAs }: ListedFile): InputError =>
  new InputError(`${shownAs}: held data, and now holds something else; if that is meant, remove the file`);

async function indexFiles(files: ListedFile[], { previous, indexFolder, progress }: Load): Promise<Copy> {
  const { loadRevocationFiles } = await import('../../revocation/files/load.js');
  const paths = files.map((file) => file.path);
  const revocations = await loadRevocationFiles(paths, await indexFolder(), previous?.revocations, {
    onProgress: progress,
  });
  return { revocations, refused: [], files: paths };
}
