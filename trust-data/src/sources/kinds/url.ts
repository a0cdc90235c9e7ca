import { createHash, hash } from 'node:crypto';
import { stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { InputError, messageOf } from '#shared/errors';
import { entriesIn } from '../../revocation/manifest.js';
import type { Copy } from '../copy.js';
import { MAX_DOCUMENT_BYTES, readDocument, signatureFileOf } from '../documents.js';
import { refuseVanished } from '../empty-source.js';
import type { Answer, HttpRequest, RequestOptions } from '../http.js';
import type { Load } from './load.js';
import { connected } from './upstream.js';

/** 80 million entries take 3 GB as JSON. */
const MAX_REVOCATION_BYTES = 6 * 2 ** 30;

const MAX_SIGNATURE_BYTES = 4096;

const FRAMING = ['content-length', 'transfer-encoding', 'content-encoding'];

interface Cursor {
  /** The headers that make the next request conditional. */
  conditions?: Record<string, string>;
  /** Of the file, for servers that have no conditional requests. */
  digest?: string;
}

interface Download {
  answer: Answer;
  digest: string;
  read(): Promise<Copy>;
}

type Fetch = (options: RequestOptions) => Promise<Answer>;

export const load = connected(async (load, { request }) => {
  const { source, previous } = load;
  const known = JSON.parse(previous?.cursor ?? '{}') as Cursor;
  const fetch: Fetch = (options) =>
    request(source.location, { headers: known.conditions, allow: previous ? [304] : [], ...options });

  const { answer, digest, read } = await (source.dataType === 'revocations' ? toDisk : toMemory)(fetch, load, request);
  if (previous && answer.status === 304) return previous;
  const copy = previous && digest === known.digest ? previous : await read();
  return { ...copy, cursor: JSON.stringify({ conditions: conditionsFrom(answer), digest } satisfies Cursor) };
});

function conditionsFrom({ header }: Answer): Cursor['conditions'] {
  const [etag, modified, date] = ['etag', 'last-modified', 'date'].map(header);
  if (etag) return { 'if-none-match': etag };
  // A file dated this very second can change again under the same date (RFC 9110, 8.8.2.2).
  return modified && modified !== date ? { 'if-modified-since': modified } : undefined;
}

async function toMemory(fetch: Fetch, { source }: Load, request: HttpRequest): Promise<Download> {
  const answer = await fetch({ maxBytes: MAX_DOCUMENT_BYTES });
  async function readSignatureFile(): Promise<Uint8Array> {
    const url = new URL(source.location);
    url.pathname = signatureFileOf(url.pathname);
    return (await request(url, { maxBytes: MAX_SIGNATURE_BYTES })).body;
  }
  const read = () => readDocument(source, { bytes: answer.body, shownAs: source.shownAs, readSignatureFile });
  return { answer, digest: hash('sha256', answer.body), read };
}

async function toDisk(fetch: Fetch, { source, previous, indexFolder, progress }: Load): Promise<Download> {
  const folder = await indexFolder();
  const file = path.join(folder, 'download');
  const hasher = createHash('sha256');
  async function* hashed(chunks: AsyncIterable<Buffer>) {
    for await (const chunk of chunks) {
      hasher.update(chunk);
      yield chunk;
    }
  }
  const answer = await fetch({ maxBytes: MAX_REVOCATION_BYTES, consume: (chunks) => writeFile(file, hashed(chunks)) });

  async function read(): Promise<Copy> {
    // A file of one batch a line is still well-formed when it is cut at the end of a line.
    if (!FRAMING.some(answer.header)) throw new InputError(`${source.shownAs}: the answer does not say where it ends`);
    const { loadRevocationFiles } = await import('../../revocation/files/load.js');
    if ((await stat(file)).size === 0) throw new InputError(`${source.shownAs}: the file is empty`);
    const refused: string[] = [];
    const renamed = (message: string) => message.replace(file, source.shownAs);
    const revocations = await loadRevocationFiles([file], folder, previous?.revocations, {
      onProgress: progress,
      onRefused: (reason) => refused.push(renamed(reason)),
    }).catch((error: unknown) => {
      throw new InputError(renamed(messageOf(error)));
    });
    if (entriesIn(revocations) === 0) refuseVanished(source, previous, folder);
    return { revocations, refused };
  }
  return { answer, digest: hasher.digest('hex'), read };
}
