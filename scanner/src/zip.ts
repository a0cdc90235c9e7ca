import { unzipSync } from 'fflate';
import { decodeOr } from './errors.js';

/** Folders, and the file attributes that macOS adds to an archive. */
const NO_FILE = /\/$|^__MACOSX\//;

/** The files in a ZIP file, which is what a wallet pass is. `admit` gets each size before unpacking, and may throw. */
export function unzip(bytes: Uint8Array, admit: (size: number) => void): Promise<Uint8Array[]> {
  return decodeOr('DAMAGED_CONTAINER', () => {
    const files = unzipSync(bytes, {
      filter({ name, size, originalSize }) {
        if (NO_FILE.test(name)) return false;
        // The library unpacks no more than the stated size, but copies an uncompressed file whole.
        admit(Math.max(size, originalSize));
        return true;
      },
    });
    return Object.values(files);
  });
}
