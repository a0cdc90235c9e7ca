import { type Logger, pino, stdTimeFunctions } from 'pino';
import { messageOf } from '../errors.js';
import { Problem } from '../protocol/problem.js';
import { LogOutput } from './log-output.js';

/** A log of JSON lines, by default on standard output. */
export function createLog(level: string, output = new LogOutput()): Logger {
  const log = pino(
    { level, timestamp: stdTimeFunctions.isoTime, formatters: { level: (label) => ({ level: label }) } },
    output,
  );
  output.onRecovery = (dropped) => log.warn({ dropped }, 'log lines were dropped, as they could not be written');
  process.once('exit', () => output.flush());
  return log;
}

/** What may be logged of an error. Another library's message may quote its input, so only the call stack is kept. */
export function describeError(error: unknown): object {
  if (error instanceof Problem) {
    return { code: error.code, detail: withoutUnknownKey(error.message), cause: withoutUnknownKey(error.cause) };
  }
  if (!(error instanceof Error)) return { error: typeof error };
  return { error: error.name, stack: error.stack?.replace(error.message, '').match(/(?<=^ {4}at ).*/gm) };
}

/** What an operator needs to know of an error: a problem's private cause says more than its public answer. */
export const reasonOf = (error: unknown): string => (error instanceof Problem && error.cause) || messageOf(error);

/** The sender is told which of its keys `explain` does not know. The log is not, as a key can be a name or a token. */
const withoutUnknownKey = (text?: string): string | undefined => text?.replace(/^.*: is unknown/s, 'a key is unknown');
