import { readCertificates } from '#scanner/index';
import { isCertificate } from '#scanner/text/prefix';
import { InputError } from '#shared/errors';
import { printable } from '#shared/text';
import { describeFailure, readInput } from './read-input.js';

export const FILE_HELP = 'a picture, PDF, wallet pass, mail message or text; - for standard input';

/** Gives what `read` makes of each certificate in the files. Its errors, like the scanner's, are told with the file's name. */
export async function mapCertificates<Result>(
  files: string[],
  password: string | undefined,
  read: (text: string) => Result,
): Promise<Result[]> {
  // Taken for a file's name, it would be repeated in the error.
  if (files.some(isCertificate)) throw new InputError('give a certificate in a file, or on standard input with -');
  const results: Result[] = [];
  for (const file of new Set(files)) {
    const name = file === '-' ? 'standard input' : file;
    const onUnread = (count: number) =>
      console.error(printable(`warning: ${name}: ${count} of its codes or attachments could not be read`));
    try {
      for (const text of await readCertificates(await readInput(file), { password, onUnread })) {
        results.push(read(text));
      }
    } catch (error) {
      throw new InputError(`${name}: ${describeFailure(error)}`);
    }
  }
  return results;
}
