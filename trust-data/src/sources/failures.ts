import { InputError, messageOf } from '#shared/errors';

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'a folder, where a file is needed',
  EEXIST: 'a file is in the way',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  ELOOP: 'a loop of symbolic links',
};

export const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException | undefined)?.code ?? '';

export const causeOf = (error: unknown): string => SYSTEM_CAUSES[codeOf(error)] ?? messageOf(error);

export const failureOf = (subject: string, error: unknown): InputError =>
  new InputError(`${subject}: ${causeOf(error)}`, { cause: error });

/** Runs `work`, and puts `subject` before the cause if it fails. */
export async function naming<Result>(subject: string, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw failureOf(subject, error);
  }
}

/** The upstream failed as a whole, so asking again can help. Any other InputError of a download is the item's fault. */
export class OutageError extends InputError {}

/** Whether an error concerns only the item that was being downloaded or read. */
export const isItemFault = (error: unknown): error is InputError =>
  error instanceof InputError && !(error instanceof OutageError);
