// What passes between the caller's thread and the worker that reads files.
import { messageOf } from '#shared/errors';
import { ScanError, type ScanErrorCode } from './errors.js';

export interface ScanOptions {
  /** Opens a locked PDF. Other files disregard it. */
  password?: string;
}

export interface Scan {
  /** The text of each code, be it a certificate or not. */
  codes: string[];
  /** How many more codes, or enclosed pictures and PDFs, were seen but could not be read. */
  unread: number;
}

export const joinScans = (scans: Scan[]): Scan => ({
  codes: [...new Set(scans.flatMap(({ codes }) => codes))],
  unread: scans.reduce((sum, { unread }) => sum + unread, 0),
});

export interface Job extends ScanOptions {
  bytes: Uint8Array;
}

/** An error is sent as plain data, because its class does not survive the way between threads. */
export type Answer = { scan: Scan } | { message: string; code?: ScanErrorCode };

export const toFailure = (error: unknown): Answer => ({
  message: messageOf(error),
  code: error instanceof ScanError ? error.code : undefined,
});
