import { messageOf } from '#shared/errors';

/** A sync has failed. The last whole copy stays in use. */
export class SyncError extends Error {
  override name = 'SyncError';

  constructor(
    readonly code: 'UNREACHABLE' | 'WITHHELD' | 'ALTERED' | 'OLDER' | 'UNKNOWN_VERSION' | 'STORAGE',
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** A slow line may take as long as it needs, but a silent one is given up. */
const MAX_SILENCE_MS = 30_000;

interface Download {
  /** The server is not trusted, so it must not be able to fill the memory. */
  maxBytes: number;
  etag?: string;
  signal?: AbortSignal;
}

/** Gives nothing if the server says that `etag` is current. Throws SyncError, or the reason of `signal`. */
export async function download(
  url: string,
  { maxBytes, etag, signal }: Download,
): Promise<{ body: Uint8Array; etag?: string } | undefined> {
  const ending = new AbortController();
  const watch = () => setTimeout(() => ending.abort(new Error('it has stopped answering')), MAX_SILENCE_MS);
  let silence = watch();
  // Safari has `AbortSignal.any` only from 17.4.
  signal?.addEventListener('abort', () => ending.abort(), { signal: ending.signal });
  try {
    signal?.throwIfAborted();
    const response = await fetch(url, {
      headers: etag ? { 'if-none-match': etag } : {},
      // The verifier has its own storage, and a browser's cache could keep an altered answer for good.
      cache: 'no-store',
      signal: ending.signal,
    });
    if (etag && response.status === 304) return undefined;
    if (!response.ok || !response.body) {
      throw new SyncError(response.status === 404 ? 'WITHHELD' : 'UNREACHABLE', `${url} answers ${response.status}`);
    }
    const reader = response.body.getReader();
    const parts: BlobPart[] = [];
    let bytes = 0;
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      clearTimeout(silence);
      silence = watch();
      parts.push(part.value);
      bytes += part.value.length;
      if (bytes > maxBytes) throw new SyncError('ALTERED', `${url} sends more than ${maxBytes} bytes`);
    }
    const body = new Uint8Array(await new Blob(parts).arrayBuffer());
    return { body, etag: response.headers.get('etag') ?? undefined };
  } catch (error) {
    signal?.throwIfAborted();
    if (error instanceof SyncError) throw error;
    throw new SyncError('UNREACHABLE', `cannot download ${url}: ${messageOf(error)}`, { cause: error });
  } finally {
    clearTimeout(silence);
    ending.abort();
  }
}
