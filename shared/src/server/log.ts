import { destination, type Logger, pino, stdTimeFunctions } from 'pino';
import { Problem } from '../protocol/problem.js';

const FLUSH_MS = 100;

/** JSON lines on stdout, written a few at a time. A pipe keeps up to 4 KiB whole, so workers' lines do not mix. */
export function createLog(level: string): Logger {
  const stdout = destination({ sync: true, minLength: 2048, maxWrite: 4096, periodicFlush: FLUSH_MS });
  process.once('exit', () => stdout.flushSync());
  return pino(
    { level, timestamp: stdTimeFunctions.isoTime, formatters: { level: (label) => ({ level: label }) } },
    stdout,
  );
}

/** What may be logged of an error. Another library's message may quote its input, so only the call stack is kept. */
export function describeError(error: unknown): object {
  if (error instanceof Problem) return { code: error.code, detail: error.message, cause: error.cause };
  if (!(error instanceof Error)) return { error: typeof error };
  return { error: error.name, stack: error.stack?.replace(error.message, '').match(/(?<=^ {4}at ).*/gm) };
}
