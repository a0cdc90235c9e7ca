import { hash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { extract } from '#bundled/tar-stream';
import { InputError, messageOf } from '#shared/errors';

const MAX_UNPACKED_BYTES = 64 * 2 ** 20;

/**
 * The files of a gzipped tar, by their SHA-256 in hex. Their names are not believed, so a slice that was altered is
 * simply not there. Neither is one that was cut off, which the archive itself cannot show, as it has no end blocks.
 */
export async function unpack(archive: Buffer): Promise<Map<string, Buffer>> {
  const files = new Map<string, Buffer>();
  try {
    const tar = extract();
    tar.end(gunzipSync(archive, { maxOutputLength: MAX_UNPACKED_BYTES }));
    for await (const entry of tar) {
      const bytes = await buffer(entry);
      files.set(hash('sha256', bytes), bytes);
    }
  } catch (error) {
    throw new InputError(`an archive of slices cannot be unpacked: ${messageOf(error)}`);
  }
  return files;
}
